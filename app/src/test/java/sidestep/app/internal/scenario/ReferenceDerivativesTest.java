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
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sidestep.controller.internal.costate.Problem;
import sidestep.controller.internal.costate.Sensitivity;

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
    List<Path> files =
        reference.getAsJsonArray("files").asList().stream()
            .map(name -> Path.of("examples/paper", name.getAsString()))
            .toList();
    Scenario scenario =
        Scenario.load(
            files, List.of("start=" + reference.get("start").toString().replace(':', '=')));
    Problem problem = new Problem(scenario.model(), scenario.control().cost());
    Sensitivity exact =
        new Sensitivity(
                problem,
                reference.get("horizon").getAsDouble(),
                200,
                flat(reference.get("default")))
            .at(scenario.starts().nominal());
    int n = scenario.model().states().size();
    assertNear(reference.get("cost"), exact.cost());
    assertNear(reference.get("rho"), IntStream.range(0, n).mapToDouble(exact::rho).toArray());
    assertNear(
        reference.get("omega"),
        IntStream.range(0, n * n).mapToDouble(k -> exact.omega(k / n, k % n)).toArray());
    assertNear(reference.get("mig"), exact.needle().mig(flat(reference.get("input"))));
    assertNear(reference.get("mih"), exact.needle().mih(flat(reference.get("input"))));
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
