package sidestep.app.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectCommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          examples/paper/cart.toml                                        | 3  | 3  | y
          examples/paper/cart.toml --set start.heading=0.5236             | 3  | 3  | 0.50 x - 0.87 y
          examples/roomba.toml                                            | 3  | 3  | y
          examples/paper/body.toml                                        | 6  | 6  | y,yaw
          examples/rigid-body.toml --set start.heading=90deg              | 6  | 6  | x,yaw
          examples/paper/fish.toml                                        | 8  | 12 | x,z,roll,pitch
          examples/underwater.toml                                        | 8  | 12 | x,z,roll,pitch
          examples/paper/fish.toml --set start.vx=1 --set start.vz=2 --set start.wx=3 | 8 | 12 |
          examples/trailer.toml                                           | 3  | 4  |
          """)
  void ranksAndNamesTheDirectionsThatNeedAManoeuvre(
      String arguments, int rank, int dimension, String manoeuvre) {
    Cli inspect = Cli.run("inspect --json " + arguments);
    assertThat(inspect.number("rank")).isEqualTo(rank);
    assertThat(inspect.number("dimension")).isEqualTo(dimension);
    if (manoeuvre != null) {
      assertThat(inspect.json().getAsJsonArray("manoeuvre"))
          .extracting(JsonElement::getAsString)
          .containsExactly(manoeuvre.split(","));
    }
  }

  @Test
  void saysInWordsThatOnlyTheSecondOrderHelps() {
    assertThat(Cli.run("inspect examples/paper/cart.toml --input -4,1").out())
        .contains(
            "MIG = 0", "span the state here: rank 3 of 3", "needs a manoeuvre to move along: y");
    assertThat(Cli.run("inspect examples/paper/cart.toml --input -1,4").out())
        .contains("nothing to first order, and lowers the cost");
  }

  @Test
  void aNeedleOfTheWrongLengthIsRefused() {
    Cli inspect = Cli.run("inspect examples/paper/cart.toml --input 1");
    assertThat(inspect.status()).isEqualTo(2);
    assertThat(inspect.err()).contains("give 2 values with commas between, for right, left");
  }
}
