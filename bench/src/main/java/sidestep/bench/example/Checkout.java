package sidestep.bench.example;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Files of the checkout that the launcher was run from, or else the jar's own copies of them. */
public final class Checkout {
  private Checkout() {}

  public static Path example(String name) {
    return file("examples/" + name);
  }

  public static Path file(String name) {
    Path file = Path.of(Objects.toString(System.getenv("SIDESTEP_CHECKOUT"), ""), name);
    try (InputStream packed = Checkout.class.getResourceAsStream("/sidestep/checkout/" + name)) {
      if (Files.exists(file) || packed == null) {
        return file;
      }
      Path copy = Files.createTempFile("sidestep-", "-" + file.getFileName());
      copy.toFile().deleteOnExit();
      return Files.write(copy, packed.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
