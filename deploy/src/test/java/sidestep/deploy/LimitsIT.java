package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Past each limit the answer is a refusal, even with a small heap. */
@Tag("slow")
class LimitsIT {
  @TempDir Path folder;

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private static String system(int states, IntFunction<String> rate) {
    return "arrival.when = 't > 1'\n"
        + "[robot]\n"
        + "model = 'equations'\n"
        + "inputs = ['u']\n"
        + "limits.u = [-1, 1]\n"
        + "states = ["
        + lines(states, i -> "'s" + i + "',")
        + "]\n[robot.dynamics]\n"
        + lines(states, i -> "s" + i + " = '" + rate.apply(i) + "'");
  }

  static Stream<Arguments> files() {
    String all = IntStream.range(0, 64).mapToObj(i -> "s" + i).collect(Collectors.joining(" * "));
    return Stream.of(
        Arguments.of("over the limit of 1 MB", "#".repeat(3 << 20)),
        Arguments.of("nested", "a = " + "[".repeat(400_000)),
        Arguments.of("nested", "a" + ".a".repeat(200_000) + " = 1"),
        Arguments.of("20000 characters", system(1, i -> "u" + "+1".repeat(50_000))),
        Arguments.of(
            "nested more than 100", system(1, i -> "(".repeat(5000) + "u" + ")".repeat(5000))),
        Arguments.of("give 1 to 64", system(5000, i -> "u")),
        Arguments.of("too large", system(64, i -> "u + sin(" + i + " + " + all + ")")),
        Arguments.of(
            "too large",
            system(40, i -> "u + a1500")
                + "[robot.terms]\na0 = 's0'\n"
                + lines(
                    1500,
                    i -> "a" + (i + 1) + " = 'sin(a" + i + " * s" + i % 40 + ") + a" + i + "^2'")),
        Arguments.of(
            "100000 characters",
            system(1, i -> "u")
                + "[robot.terms]\n"
                + lines(20_000, i -> "a" + i + " = 'sin(s0 + " + i + ")'")),
        Arguments.of(
            "chain of over",
            system(1, i -> "u")
                + "[robot.terms]\n"
                + lines(5000, i -> "a" + i + " = 'a" + (i + 1) + "'")),
        Arguments.of(
            "limit of 200 obstacles",
            system(1, i -> "u") + lines(20_000, i -> "[[obstacle]]\nx = 1\ny = 1\nradius = 1")),
        Arguments.of("over 5000 steps", system(1, i -> "u") + "[controller]\nhorizon = 1e12"));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("files")
  void isRefused(String message, String toml) throws Exception {
    long began = System.nanoTime();
    try (Launched sidestep =
        new Launched(
            "sim " + Files.writeString(folder.resolve("big.toml"), toml),
            Map.of(),
            "-Xmx256m",
            "-jar",
            "deploy/target/sidestep.jar")) {
      assertThat(sidestep.finish(2).get("error").getAsString()).contains("big.toml", message);
    }
    System.out.printf("refused (%s) in %.2f s%n", message, (System.nanoTime() - began) / 1e9);
  }
}
