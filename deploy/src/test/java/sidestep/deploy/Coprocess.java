package sidestep.deploy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;

/** A C program of the tests', which answers a line with a line of numbers. */
final class Coprocess implements AutoCloseable {
  private final Process process;
  private final BufferedReader answers;
  private final Writer orders;

  Coprocess(Object... words) throws IOException {
    process =
        new ProcessBuilder(Stream.of(words).map(Object::toString).toList())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    answers = process.inputReader();
    orders = process.outputWriter();
  }

  /** Compiles a source file into a program that lasts as long as this JVM. */
  static Path compile(String source, String... flags) {
    return built(
        out ->
            Stream.concat(
                Stream.of("cc", "-O2", "-Wall", "-Wextra", "-Werror", source, "-o", out),
                Stream.of(flags)));
  }

  /** Runs the command that makes a file, which lasts as long as this JVM. */
  static Path built(Function<Path, Stream<Object>> command) {
    try {
      Path out = Files.createTempFile("sidestep-", ".elf");
      out.toFile().deleteOnExit();
      Shell.run(Path.of(""), command.apply(out).toArray()).expect(0);
      return out;
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  double[] ask(CharSequence lines) {
    try {
      orders.append(lines).append('\n').flush();
      return Stream.of(answers.readLine().split(" ")).mapToDouble(Double::parseDouble).toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
