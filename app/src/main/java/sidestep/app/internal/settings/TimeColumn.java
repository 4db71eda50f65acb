package sidestep.app.internal.settings;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a CSV file's times in order. Where they are a clock's, it counts them from the first. */
final class TimeColumn {
  /** Unix times from 1973 to 2286 lie between these, in seconds. No run is that long. */
  private static final BigDecimal EARLIEST = new BigDecimal("1e8");

  private static final BigDecimal LATEST = new BigDecimal("1e10");

  /** Nanoseconds are the finest that a bare Unix time comes in. */
  private static final int MOST_DIGITS = 9;

  private static final Pattern TIME_OF_DAY =
      Pattern.compile("(\\d{1,2}):([0-5]\\d):([0-5]\\d(?:\\.\\d{1,9})?)");

  /** Such a date may put the day or the month first, so it is not guessed at. */
  private static final Pattern LOCAL_DATE =
      Pattern.compile("\\d{1,4}([/.-])\\d{1,2}\\1\\d{1,4}\\b");

  private boolean begun;
  private @Nullable BigDecimal first;

  /** How many of a bare number's digits are a fraction of a second. */
  private int digits;

  /**
   * The cell as a time since the start. One that is no time is returned for its reader to refuse.
   */
  Value elapsed(Value cell) {
    Optional<Quantity> quantity = Quantity.parse(cell.text());
    Optional<BigDecimal> seconds = quantity.flatMap(this::seconds).or(() -> ofClock(cell.text()));
    if (seconds.isEmpty() && LOCAL_DATE.matcher(cell.text()).lookingAt()) {
      throw cell.error(
          "is not an ISO date and time; write it as 2026-12-31 14:03:07.5, or give seconds");
    }
    if (!begun) {
      begun = true;
      first = seconds.filter(time -> quantity.isEmpty() || isUnix(time)).orElse(null);
    }
    // In decimal, since a double would round a Unix time to a quarter of a microsecond.
    return first == null || seconds.isEmpty()
        ? cell
        : new Value(
            cell.origin(), cell.key(), seconds.get().subtract(first).toPlainString() + " s");
  }

  private Optional<BigDecimal> seconds(Quantity time) {
    if (!time.unit().isEmpty()) {
      return Dimension.TIME.size(time.unit()).map(time.amount()::multiply);
    }
    for (int shift = 0; !begun && shift <= MOST_DIGITS; shift += 3) {
      digits = isUnix(time.amount().movePointLeft(shift)) ? shift : digits;
    }
    return Optional.of(time.amount().movePointLeft(digits));
  }

  private static boolean isUnix(BigDecimal seconds) {
    return seconds.compareTo(EARLIEST) >= 0 && seconds.compareTo(LATEST) < 0;
  }

  /** Reads 14:03:07.5, or an ISO date and time. */
  private static Optional<BigDecimal> ofClock(String text) {
    Matcher time = TIME_OF_DAY.matcher(text);
    if (time.matches()) {
      long minutes = 60 * Long.parseLong(time.group(1)) + Long.parseLong(time.group(2));
      return Optional.of(new BigDecimal(time.group(3)).add(BigDecimal.valueOf(60 * minutes)));
    }
    try {
      TemporalAccessor date =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.replaceFirst(" ", "T"), OffsetDateTime::from, LocalDateTime::from);
      Instant instant =
          date instanceof LocalDateTime local
              ? local.toInstant(ZoneOffset.UTC)
              : Instant.from(date);
      return Optional.of(
          BigDecimal.valueOf(instant.getEpochSecond())
              .add(BigDecimal.valueOf(instant.getNano(), 9)));
    } catch (DateTimeParseException notADate) {
      return Optional.empty();
    }
  }
}
