package sidestep.bench.localise;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.TextFile;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Reads the front laser's scans from a CARMEN log. Such a line is {@code FLASER n}, n ranges over
 * half a turn from right to left, a pose, the odometry's pose, and time stamps. The first pose may
 * be a SLAM result, and is never read.
 */
final class CarmenLog {
  private static final int MAX_MEGABYTES = 256;

  /** Scanners write a large range, such as 81.83, when nothing came back. */
  private static final double LONGEST_RANGE = 30;

  private static final double LARGEST_NUMBER = 1e7;

  /** A scan, and the odometry's pose when it was taken. */
  record Entry(Scan scan, Transform odometry) {}

  private CarmenLog() {}

  static List<Entry> read(Path file) {
    List<Entry> entries = new ArrayList<>();
    List<String> lines = TextFile.read(file, MAX_MEGABYTES).lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      String[] words = lines.get(line).strip().split("\\s+", -1);
      if (words[0].equals("FLASER")) {
        entries.add(entry(words, file + ":" + (line + 1)));
      }
    }
    if (entries.isEmpty()) {
      throw new BadInput(
          file + ": has no line that starts with FLASER; give a CARMEN log with a front laser");
    }
    return entries;
  }

  private static Entry entry(String[] words, String where) {
    if (words.length < 2 || !words[1].matches("[1-9]\\d{1,4}|[2-9]")) {
      throw new BadInput(where + ": FLASER must be followed by the number of ranges, such as 180");
    }
    int count = Integer.parseInt(words[1]);
    // The poses are followed by a time, a host and another time, which some logs leave out.
    if (words.length < count + 8 || words.length > count + 11) {
      throw new BadInput(
          "%s: has %d values after FLASER %d, and needs %d ranges, two poses and the time stamps;"
                  .formatted(where, words.length - 2, count, count)
              + " mend or remove the line");
    }
    float[] bearings = new float[count];
    float[] ranges = new float[count];
    for (int beam = 0; beam < count; beam++) {
      bearings[beam] = (float) (Math.PI * ((double) beam / (count - count % 2) - 0.5));
      boolean absent = words[2 + beam].matches("(?i)[-+]?(inf|infinity|nan)");
      double range = absent ? 0 : number(words[2 + beam], "range " + (beam + 1), where);
      ranges[beam] = range > 0 && range <= LONGEST_RANGE ? (float) range : 0;
    }
    return new Entry(
        new Scan(bearings, ranges, List.of(Transform.IDENTITY)),
        new Transform(
            number(words[count + 5], "the odometry's x", where),
            number(words[count + 6], "the odometry's y", where),
            number(words[count + 7], "the odometry's heading", where)));
  }

  private static double number(String word, String name, String where) {
    String complaint = "%s: %s is \"%.20s\"; mend or remove the line";
    try {
      double value = Double.parseDouble(word);
      if (Math.abs(value) < LARGEST_NUMBER) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw new BadInput(complaint.formatted(where, name, word), e);
    }
    throw new BadInput(complaint.formatted(where, name, word));
  }
}
