package sidestep.app.internal.realtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PreloadTest {
  @Test
  void internsTheStringsOfInheritedLibraryCode() {
    Preload.tickClasses();

    // Joined here, because a literal would be interned by this test itself.
    String message = String.join(" ", "Cannot shift by a", "negative number of magnitudes");
    assertThat(message.intern()).isNotSameAs(message);
  }

  @Test
  void internsTheStringsOfTheClassThatComparesArrays() {
    Preload.tickClasses();

    String message = String.join(" ", "data type scale", "not a power of two");
    assertThat(message.intern()).isNotSameAs(message);
  }
}
