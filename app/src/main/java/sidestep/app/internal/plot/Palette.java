package sidestep.app.internal.plot;

import java.util.List;

/** Colours that stay apart for colour-blind readers. */
public final class Palette {
  public static final String INK = "#1f2933";
  public static final String OBSTACLE = "#7b8794";

  // From Okabe and Ito's set.
  private static final List<String> SERIES =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  /** From dark to light, so that it reads in grey too. */
  private static final int[] RAMP = {0x2d1160, 0x35609b, 0x1f9a8a, 0x7ccf55, 0xfbe625};

  private Palette() {}

  public static String series(int index) {
    return SERIES.get(index % SERIES.size());
  }

  /** The colour, as 0xRRGGBB, of a share from 0 to 1. */
  static int ramp(double share) {
    double at = Math.max(0, Math.min(1, share)) * (RAMP.length - 1);
    int below = Math.min(RAMP.length - 2, (int) at);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      double from = (RAMP[below] >> shift) & 0xFF;
      double to = (RAMP[below + 1] >> shift) & 0xFF;
      colour |= (int) Math.round(from + (to - from) * (at - below)) << shift;
    }
    return colour;
  }

  static String hex(int colour) {
    return String.format("#%06x", colour);
  }
}
