package sidestep.app.internal.log;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.mission.Mission;
import sidestep.controller.internal.model.Model;
import sidestep.controller.internal.scan.PlacedScan;

/** Turns rows and events into a flight log. One thread. */
final class LogWriter {
  private static final String EVENT_SCHEMA =
      """
      {"type": "object", "properties": {"kind": {"type": "string"}, "reason": {"type": "string"}, \
      "outcome": {"type": "string"}, "id": {"type": "number"}, "dropped": {"type": "number"}}}\
      """;

  private final McapWriter mcap;
  private final List<Topic> topics;
  private final Cdr cdr = new Cdr();
  private final int due;
  private long startNanos;
  private long nanos = wallNanos();

  LogWriter(WritableByteChannel out, Mission mission, LogHeader header) throws IOException {
    mcap = new McapWriter(out);
    Model model = mission.scenario().model();
    topics = Topic.of(model, mission.channels(header.onDevices()));
    due = Row.of(model).at(Column.DUE_NS);
    mcap.metadata(LogHeader.NAME, header.metadata(mission.scenario()));
    for (Map.Entry<String, byte[]> file : header.files().entrySet()) {
      mcap.attachment(file.getKey(), file.getValue());
    }
    for (Topic topic : topics) {
      mcap.channel("/" + topic.name(), "cdr", topic.type(), "ros2msg", topic.definition());
    }
    mcap.channel("/events", "json", "sidestep.Event", "jsonschema", EVENT_SCHEMA);
    mcap.channel("/lidar", "cdr", ScanCodec.TYPE, "ros2msg", ScanCodec.DEFINITION);
    mcap.flush();
  }

  void row(double[] row) throws IOException {
    startNanos = startNanos == 0 ? wallNanos() : startNanos;
    nanos = startNanos + (long) row[due];
    for (int id = 0; id < topics.size(); id++) {
      Topic topic = topics.get(id);
      if (topic.isIn(row)) {
        cdr.begin();
        for (int i = 0; i < topic.fields().size(); i++) {
          cdr.float64(row[topic.first() + i]);
        }
        mcap.message(id, nanos, cdr.end());
      }
    }
  }

  /** It gets the time of the last row. */
  void event(JsonObject event) throws IOException {
    byte[] text = event.toString().getBytes(StandardCharsets.UTF_8);
    mcap.message(topics.size(), nanos, ByteBuffer.wrap(text));
  }

  void scan(PlacedScan scan) throws IOException {
    ScanCodec.write(scan, cdr.begin());
    mcap.message(topics.size() + 1, nanos, cdr.end());
  }

  McapWriter file() {
    return mcap;
  }

  private static long wallNanos() {
    return TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
  }
}
