package sidestep.app.internal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sidestep.app.internal.command.Cli;

/**
 * The reference values were found by finite differences, to 1e-4 of each quantity's largest entry.
 */
class ReferenceDerivativesTest {
  static List<JsonElement> cases() throws IOException {
    return JsonParser.parseString(
            Files.readString(Path.of("app/src/test/resources/derivatives.json")))
        .getAsJsonArray()
        .asList();
  }

  @ParameterizedTest(name = "case {index}")
  @MethodSource("cases")
  void costatesAndNeedleMatchTheReference(JsonObject reference) {
    String files =
        reference.getAsJsonArray("files").asList().stream()
            .map(name -> "examples/paper/" + name.getAsString())
            .collect(Collectors.joining(" "));
    JsonObject actual =
        Cli.run(
                "inspect --json " + files,
                "--set",
                "start=" + reference.get("start").toString().replace(':', '='),
                "--set",
                "controller.horizon=" + reference.get("horizon"),
                "--input",
                commas(reference.get("input")),
                "--default",
                commas(reference.get("default")))
            .json();
    for (String key : List.of("cost", "rho", "omega", "mig", "mih")) {
      assertNear(reference.get(key), flat(actual.get(key)));
    }
  }

  private static String commas(JsonElement list) {
    return list.toString().replaceAll("[\\[\\]]", "");
  }

  private static void assertNear(JsonElement reference, double... actual) {
    double[] expected = flat(reference);
    assertThat(actual)
        .containsExactly(
            expected,
            within(1e-9 + 1e-4 * Arrays.stream(expected).map(Math::abs).max().orElseThrow()));
  }

  private static double[] flat(JsonElement json) {
    return json.isJsonArray()
        ? json.getAsJsonArray().asList().stream()
            .flatMapToDouble(each -> Arrays.stream(flat(each)))
            .toArray()
        : new double[] {json.getAsDouble()};
  }
}
