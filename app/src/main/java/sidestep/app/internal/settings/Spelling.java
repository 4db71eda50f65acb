package sidestep.app.internal.settings;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Helps with a word that is not one of those known. */
public final class Spelling {
  private static final int LONGEST_WORD = 64;
  private static final int MOST_LISTED = 24;

  private Spelling() {}

  /** "did you mean …?" if a known word is near, and the list of them if none is. */
  public static String suggest(String word, Collection<String> known) {
    if (known.isEmpty()) {
      return "remove it";
    }
    String nearest =
        known.stream().min(Comparator.comparingInt(each -> distance(word, each))).orElseThrow();
    int longer = Math.max(word.length(), nearest.length());
    if (distance(word, nearest) <= longer / 2) {
      return "did you mean " + nearest + "?";
    }
    String listed = known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return "use one of " + listed + (known.size() > MOST_LISTED ? ", …" : "");
  }

  /** The known word that this one is, or is a slip for. */
  public static Optional<String> meant(String word, Collection<String> known) {
    return known.stream()
        .filter(each -> isSlip(word, each))
        .min(Comparator.comparingInt(each -> distance(word, each)));
  }

  /** Whether a word is within two keystrokes of another. */
  static boolean isSlip(String word, String meant) {
    return distance(word, meant) <= 2;
  }

  /**
   * Whether a word is a slip where any other word would be let by, so that a near one must be very
   * near. Any letter is one keystroke from any other, so for a letter only a doubled one counts.
   */
  static boolean isSlipAmongOthers(String word, String meant) {
    if (meant.length() == 1) {
      return word.equalsIgnoreCase(meant + meant);
    }
    int distance = distance(word, meant);
    boolean swapped = Arrays.equals(letters(word), letters(meant));
    boolean isLong = meant.length() > 5 && word.regionMatches(true, 0, meant, 0, 2);
    return distance <= (swapped || isLong ? 2 : 1);
  }

  private static int[] letters(String word) {
    return word.toLowerCase(Locale.ROOT).chars().limit(LONGEST_WORD).sorted().toArray();
  }

  private static int distance(String word, String known) {
    String start = word.substring(0, Math.min(word.length(), LONGEST_WORD));
    return LevenshteinDistance.getDefaultInstance()
        .apply(start.toLowerCase(Locale.ROOT), known.toLowerCase(Locale.ROOT));
  }
}
