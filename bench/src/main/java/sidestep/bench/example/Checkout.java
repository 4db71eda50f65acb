package sidestep.bench.example;

import java.nio.file.Path;

/** The checkout that the launcher was run from, or else the working directory. */
public final class Checkout {
  private Checkout() {}

  public static Path example(String name) {
    return file("examples/" + name);
  }

  public static Path file(String name) {
    return Path.of(System.getProperty("sidestep.checkout", ""), name);
  }
}
