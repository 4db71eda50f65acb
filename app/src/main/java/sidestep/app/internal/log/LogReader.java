package sidestep.app.internal.log;

import com.google.gson.JsonObject;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.scan.PlacedScan;

/** Reads a flight log from its start: the header, and then rows and events. */
final class LogReader implements AutoCloseable {
  private final Path file;
  private final McapReader mcap;
  private final Map<String, String> metadata = new HashMap<>();
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  LogReader(Path file) {
    this.file = file;
    mcap = new McapReader(file);
  }

  /** Call it first. */
  LogHeader header() {
    if (!mcap.hasMagic()) {
      throw new BadInput(file + ": is not an MCAP file; name a log that run or sim --log wrote");
    }
    Optional<McapReader.Entry> entry = mcap.next();
    try {
      for (; entry.isPresent() && entry.get().opcode() != Mcap.SCHEMA; entry = mcap.next()) {
        note(entry.get());
      }
    } catch (BufferUnderflowException e) {
      throw damaged();
    }
    String format = metadata.getOrDefault("format", "");
    if (!List.of("", "1", String.valueOf(LogHeader.FORMAT)).contains(format)) {
      throw new BadInput(
          String.format(
              "%s: has format %s, and this Sidestep reads up to %s; upgrade it",
              file, format, LogHeader.FORMAT));
    }
    LogHeader header =
        new LogHeader(
            "devices".equals(metadata.get("robot")),
            Boolean.parseBoolean(metadata.get("served")),
            files);
    if (format.isEmpty() || !header.isWhole() || entry.isEmpty()) {
      throw new BadInput(
          file
              + ": has no scenario; it was cut off before its first tick, or is not a log as"
              + " Sidestep wrote it");
    }
    return header;
  }

  private void note(McapReader.Entry entry) {
    if (entry.opcode() == Mcap.METADATA && entry.text().equals(LogHeader.NAME)) {
      entry.body().getInt();
      while (entry.body().hasRemaining()) {
        metadata.put(entry.text(), entry.text());
      }
    } else if (entry.opcode() == Mcap.ATTACHMENT) {
      entry.bytes(2L * Long.BYTES);
      String name = entry.text();
      entry.text();
      files.put(name, entry.bytes(entry.body().getLong()));
    }
  }

  /**
   * Fills the next row, hands on the events and scans before it, and says whether there was one.
   */
  boolean next(
      List<Topic> topics,
      Row layout,
      double[] row,
      Consumer<JsonObject> events,
      Consumer<PlacedScan> scans) {
    Arrays.fill(row, Double.NaN);
    for (Optional<McapReader.Entry> entry = mcap.next(); entry.isPresent(); entry = mcap.next()) {
      if (entry.get().opcode() == Mcap.MESSAGE) {
        message(entry.get(), topics, row, events, scans);
      }
      if (!Double.isNaN(row[layout.at(Column.FRAME)])) {
        row[Row.TIME] = row[layout.at(Column.DUE_NS)] / 1e9;
        return true;
      }
    }
    return false;
  }

  private void message(
      McapReader.Entry entry,
      List<Topic> topics,
      double[] row,
      Consumer<JsonObject> events,
      Consumer<PlacedScan> scans) {
    ByteBuffer body = entry.body();
    if (body.remaining() < Mcap.MESSAGE_HEAD) {
      throw damaged();
    }
    int channel = Short.toUnsignedInt(body.getShort());
    body.position(Mcap.MESSAGE_HEAD);
    if (channel == topics.size() + 1) {
      body.getInt();
      scans.accept(ScanCodec.read(body));
      return;
    }
    if (channel >= topics.size()) {
      events.accept(
          Json.parse(new String(entry.bytes(body.remaining()), StandardCharsets.UTF_8))
              .orElseThrow(this::damaged));
      return;
    }
    Topic topic = topics.get(channel);
    // Format 1 lacks the last two fields of the last topic.
    int lacking = channel == topics.size() - 1 && "1".equals(metadata.get("format")) ? 2 : 0;
    if (body.remaining() != topic.bytes() - lacking * Double.BYTES) {
      throw new BadInput(
          file
              + ": its /"
              + topic.name()
              + " does not fit the scenario; --set cannot change the states, inputs or devices");
    }
    body.getInt();
    body.asDoubleBuffer().get(row, topic.first(), topic.fields().size() - lacking);
  }

  BadInput damaged() {
    return new BadInput(file + ": is damaged; copy it from the robot again");
  }

  @Override
  public void close() {
    mcap.close();
  }
}
