package sidestep.app.internal.serve;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sidestep.app.internal.settings.BadInput;

/** Where to listen, and the token that requests must then carry; empty if there is none. */
public record Address(InetSocketAddress socket, String token) {
  public static final String USUAL = "127.0.0.1:8642";
  public static final Pattern FORM = Pattern.compile("(?:(.*):)?(\\d{1,9})");
  private static final int SHORTEST_TOKEN = 16;

  /** Reads [HOST:]PORT. */
  public static Address of(String text, String token) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xffff) {
      throw new BadInput(
          "--serve " + text + ": give a port up to 65535 or HOST:PORT, such as " + USUAL);
    }
    String host = Objects.toString(parts.group(1), "");
    InetSocketAddress socket =
        new InetSocketAddress(
            host.isEmpty() ? "127.0.0.1" : host, Integer.parseInt(parts.group(2)));
    if (socket.isUnresolved()) {
      throw new BadInput(
          "--serve "
              + text
              + ": the host is not known; give an address of this computer, or 0.0.0.0 for all");
    }
    String remedy = "; make one with: export SIDESTEP_TOKEN=$(openssl rand -hex 16)";
    if (token.isEmpty() && !socket.getAddress().isLoopbackAddress()) {
      throw new BadInput(
          "--serve "
              + text
              + ": other computers could drive the robot, so it needs a token"
              + remedy);
    }
    if (!token.isEmpty() && !token.matches("[!-~]{" + SHORTEST_TOKEN + ",}")) {
      throw new BadInput(
          "SIDESTEP_TOKEN must be "
              + SHORTEST_TOKEN
              + " or more ASCII characters, without spaces"
              + remedy);
    }
    return new Address(socket, token);
  }
}
