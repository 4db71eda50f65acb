package sidestep.app.internal.log;

import com.google.gson.JsonObject;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.mcap.Entry;
import sidestep.app.internal.mcap.McapReader;
import sidestep.app.internal.mcap.McapReader.Kind;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.scan.PlacedScan;

/** Reads a flight log from its start: the header, and then rows, events and scans. */
final class LogReader implements AutoCloseable {
  private static final String REMEDY = "; copy it from the robot again";

  private final Path file;
  private final McapReader mcap;
  private final List<Damage> damage = new ArrayList<>();

  /** How many of those have had a sound row after them. */
  private int passed;

  private double seconds = Double.NaN;
  private int format;

  LogReader(Path file) {
    this.file = file;
    mcap = new McapReader(file);
  }

  /** Call it first. */
  LogHeader header() {
    Map<String, String> metadata = metadata(mcap.start());
    Map<String, byte[]> files = new LinkedHashMap<>();
    while (mcap.peek().filter(entry -> !(entry instanceof Entry.Message)).isPresent()) {
      Entry entry = mcap.next().orElseThrow();
      if (entry instanceof Entry.Attachment attachment) {
        byte[] bytes = new byte[attachment.data().remaining()];
        attachment.data().get(bytes);
        files.put(attachment.name(), bytes);
      }
      noteDamage(entry);
    }
    LogHeader header =
        new LogHeader(
            "devices".equals(metadata.get("robot")),
            Boolean.parseBoolean(metadata.get("served")),
            files);
    if (!header.isWhole()) {
      throw damage.isEmpty() ? noScenario() : scenarioLost();
    }
    return header;
  }

  private Map<String, String> metadata(McapReader.Start start) {
    String named = start.metadata().getOrDefault("format", "");
    format = named.matches("\\d{1,3}") ? Integer.parseInt(named) : 0;
    // Only format 1 has no checksums.
    Kind sound = format == 1 ? Kind.UNCHECKED : Kind.CHECKED;
    if (format >= 1 && format <= LogHeader.FORMAT && start.kind() == sound) {
      return start.metadata();
    }
    String newer =
        String.format(
            "has format %s, and this Sidestep reads up to %s; upgrade it", named, LogHeader.FORMAT);
    String broken = "is damaged in its header, in bytes 0 to " + (start.bytes() - 1);
    throw switch (start.kind()) {
      case NOT_MCAP -> refusal("is not an MCAP file; name a log that run or sim --log wrote");
      case FOREIGN -> noScenario();
      case CHECKED -> refusal(newer);
      case BROKEN, UNCHECKED ->
          refusal(
              format > LogHeader.FORMAT
                  ? broken + ", or " + newer
                  : broken + ", or was cut off there" + REMEDY);
    };
  }

  /**
   * Fills the next sound row, hands on the events and scans before it, and says whether there was
   * one.
   */
  boolean next(
      List<Topic> topics,
      Row layout,
      double[] row,
      Consumer<JsonObject> events,
      Consumer<PlacedScan> scans) {
    Arrays.fill(row, Double.NaN);
    for (Optional<Entry> entry = mcap.next(); entry.isPresent(); entry = mcap.next()) {
      noteDamage(entry.get());
      if (entry.get() instanceof Entry.Message message) {
        int beyond = message.channel() - topics.size();
        if (beyond < 0) {
          fill(row, layout, topics.get(message.channel()), message.data());
        } else if (beyond == Topic.EVENTS) {
          events.accept(EventCodec.read(message.data(), format).orElseThrow(this::damaged));
        } else if (beyond == Topic.SCANS) {
          scans.accept(scan(message.data()));
        }
      }
      if (!Double.isNaN(row[layout.at(Column.FRAME)])) {
        row[Row.TIME] = row[layout.at(Column.DUE_NS)] / 1e9;
        noteRow(row[Row.TIME]);
        return true;
      }
    }
    return false;
  }

  private void fill(double[] row, Row layout, Topic topic, ByteBuffer data) {
    int fields =
        lastColumn(layout, topic)
            .map(last -> layout.at(last) + 1 - topic.first())
            .orElse(topic.fields().size());
    if (data.remaining() != Integer.BYTES + fields * Double.BYTES) {
      throw refusal(
          "its /"
              + topic.name()
              + " does not fit the scenario; --set cannot change the states, inputs or devices");
    }
    data.position(Integer.BYTES).asDoubleBuffer().get(row, topic.first(), fields);
    if (topic.first() == layout.at(Column.POSE_AGE)) {
      Arrays.fill(row, topic.first() + fields, topic.first() + PoseFix.SIZE, 0);
    }
  }

  /** Where a topic ends in an earlier format, if that is sooner than now. */
  private Optional<Column> lastColumn(Row layout, Topic topic) {
    if (format <= 2 && topic.first() == layout.at(Column.FRAME)) {
      return Optional.of(format == 1 ? Column.RUN_OUTCOME : Column.PLACED_HEADING);
    }
    return Optional.of(Column.POSE_HEADING_ERROR)
        .filter(unused -> format <= 2 && topic.first() == layout.at(Column.POSE_AGE));
  }

  private PlacedScan scan(ByteBuffer data) {
    try {
      data.getInt();
      return ScanCodec.read(data, format);
    } catch (BufferUnderflowException e) {
      throw damaged();
    }
  }

  private void noteDamage(Entry entry) {
    if (entry instanceof Entry.Damaged bytes) {
      damage.add(new Damage(bytes.firstByte(), bytes.lastByte(), seconds, Double.NaN));
    }
  }

  private void noteRow(double time) {
    seconds = time;
    for (; passed < damage.size(); passed++) {
      Damage open = damage.get(passed);
      damage.set(passed, new Damage(open.firstByte(), open.lastByte(), open.after(), time));
    }
  }

  boolean isDamaged() {
    return !damage.isEmpty();
  }

  /** What has been found so far. */
  List<Damage> damage() {
    return List.copyOf(damage);
  }

  /** For a log whose checksums, if it has any, hold, but whose contents make no sense. */
  BadInput damaged() {
    return refusal("is damaged" + REMEDY);
  }

  /** For a log whose first damage has taken what is needed to read its rows. */
  BadInput scenarioLost() {
    Damage first = damage.get(0);
    return refusal(
        String.format(
            "is damaged in bytes %s to %s, where its scenario is%s",
            first.firstByte(), first.lastByte(), REMEDY));
  }

  private BadInput noScenario() {
    return refusal(
        "has no scenario; it was cut off before its first tick, or is not a log as Sidestep wrote"
            + " it");
  }

  private BadInput refusal(String why) {
    return new BadInput(file + ": " + why);
  }

  @Override
  public void close() {
    mcap.close();
  }
}
