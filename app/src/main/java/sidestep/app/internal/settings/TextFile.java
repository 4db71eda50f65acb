package sidestep.app.internal.settings;

import com.glaforge.i18n.io.CharsetToolkit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Reads a text file in any of the encodings that editors and spreadsheets save. */
public final class TextFile {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /** A line that opens or closes a block of code in Markdown. */
  private static final Pattern FENCE = Pattern.compile("(?m)^```\\w*+\\h*+$");

  /** Quoted text, which is kept, or blanks that stand beside the punctuation of TOML or YAML. */
  private static final Pattern QUOTE_OR_BLANKS =
      Pattern.compile(
          "(?m)(\"(?:[^\"\\\\\n]|\\\\.)*+\"|'[^'\n]*+')"
              + "|(?<=^|[=:,\\[{])\\h++|(?<!\\h)\\h++(?=[=#\\]}]|$)");

  private static final Pattern ODD_BLANK = Pattern.compile("[\\h&&[^ \\t]]");

  private TextFile() {}

  /**
   * The text of a TOML or YAML file, without what comes along when it is copied from a web page:
   * no-break spaces and Markdown's fences. Every line keeps its number.
   */
  public static String readSettings(Path file, int maxMegabytes) {
    return QUOTE_OR_BLANKS
        .matcher(FENCE.matcher(read(file, maxMegabytes)).replaceAll(""))
        .replaceAll(
            found ->
                found.group(1) != null ? "$1" : ODD_BLANK.matcher(found.group()).replaceAll(" "));
  }

  /** The text, without a byte-order mark and with \n for every line end. */
  public static String read(Path file, int maxMegabytes) {
    byte[] bytes = bytes(file, maxMegabytes);
    // The library does not look at the last six bytes that it is given.
    byte[] padded = Arrays.copyOf(bytes, bytes.length + 7);
    String text = new String(bytes, new CharsetToolkit(padded, WINDOWS).guessEncoding());
    if (text.indexOf('\0') >= 0) {
      throw new BadInput(file + ": is not a text file; save it as plain UTF-8 text");
    }
    return text.replaceFirst("^\uFEFF+", "").replaceAll("\r+\n|\r", "\n");
  }

  /** The file as it is. */
  public static byte[] bytes(Path file, int maxMegabytes) {
    int maxBytes = maxMegabytes << 20;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = Files.size(file) > maxBytes ? null : in.readNBytes(maxBytes + 1);
      if (bytes == null || bytes.length > maxBytes) {
        throw new BadInput(
            file + ": is over the limit of " + maxMegabytes + " MB; is it the right file?");
      }
      return bytes;
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  public static BadInput unreadable(Path file, IOException e) {
    return new BadInput(file + ": cannot be read: " + explain(file, e), e);
  }

  public static BadInput unwritable(Path file, IOException e) {
    return new BadInput(file + ": cannot be written: " + explain(file, e), e);
  }

  /** Why a file could not be opened, with the remedy. */
  public static String explain(Path file, IOException failure) {
    if (Files.isDirectory(file)) {
      return "it is a folder; name a file";
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder; check the path";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied; check its owner and mode";
    }
    return String.valueOf(
        failure instanceof FileSystemException e ? e.getReason() : failure.getMessage());
  }
}
