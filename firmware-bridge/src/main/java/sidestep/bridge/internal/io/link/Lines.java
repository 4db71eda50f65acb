package sidestep.bridge.internal.io.link;

import java.util.function.Consumer;

/** Cuts a link's bytes into lines of text. A line that is too long to be real is dropped. */
public final class Lines {
  private final int longest;

  private final Link link;
  private final byte[] received = new byte[512];
  private final StringBuilder line;
  private boolean heardAnything;

  public Lines(Link link) {
    this(link, 400);
  }

  public Lines(Link link, int longest) {
    this.link = link;
    this.longest = longest;
    line = new StringBuilder(longest);
  }

  /** Hands on each line that has ended. The text is overwritten after the call. */
  public void read(Consumer<CharSequence> consumer) {
    int count = link.read(received);
    heardAnything |= count > 0;
    for (int i = 0; i < count; i++) {
      if (received[i] != '\r' && received[i] != '\n') {
        if (line.length() == longest) {
          line.delete(0, longest / 2);
        }
        line.append((char) (received[i] & 0xFF));
      } else if (!line.isEmpty()) {
        consumer.accept(line);
        line.setLength(0);
      }
    }
  }

  public boolean heardAnything() {
    return heardAnything;
  }
}
