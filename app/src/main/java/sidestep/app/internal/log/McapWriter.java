package sidestep.app.internal.log;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Writes MCAP without chunks, so that whatever has reached the disk can be read. A message
 * allocates nothing: garbage on any thread would in time pause the control thread.
 */
final class McapWriter {
  private static final int BUFFER_BYTES = 1 << 16;

  private record Channel(
      String topic, String encoding, String schemaName, String schemaEncoding, String schema) {}

  private record Indexed(int opcode, Consumer<ByteBuffer> body) {}

  private final WritableByteChannel out;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(2 * BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final List<Channel> channels = new ArrayList<>();
  private final List<Indexed> indexes = new ArrayList<>();
  private long[] counts = new long[0];
  private long flushed;
  private long firstNanos;
  private long lastNanos;

  McapWriter(WritableByteChannel out) throws IOException {
    this.out = out;
    buffer.put(Mcap.MAGIC);
    record(Mcap.HEADER, body -> text(text(body, ""), "sidestep"));
  }

  /** Bytes so far. */
  long size() {
    return flushed + buffer.position();
  }

  void metadata(String name, Map<String, String> values) throws IOException {
    long offset = size();
    record(
        Mcap.METADATA,
        body -> {
          int lengthAt = text(body, name).position();
          body.putInt(0);
          values.forEach((key, value) -> text(text(body, key), value));
          body.putInt(lengthAt, body.position() - lengthAt - Integer.BYTES);
        });
    long length = size() - offset;
    indexes.add(
        new Indexed(Mcap.METADATA_INDEX, body -> text(body.putLong(offset).putLong(length), name)));
  }

  void attachment(String name, byte[] data) throws IOException {
    String type = "application/octet-stream";
    long offset = size();
    record(
        Mcap.ATTACHMENT,
        body -> text(text(body.putLong(0).putLong(0), name), type).putLong(data.length));
    buffer.putLong(
        (int) (offset - flushed) + 1,
        size() - offset - Mcap.RECORD_HEAD + data.length + Integer.BYTES);
    flush();
    send(ByteBuffer.wrap(data));
    buffer.putInt(0); // No checksum.
    long length = size() - offset;
    int bytes = data.length;
    indexes.add(
        new Indexed(
            Mcap.ATTACHMENT_INDEX,
            body ->
                text(
                    text(
                        body.putLong(offset).putLong(length).putLong(0).putLong(0).putLong(bytes),
                        name),
                    type)));
  }

  /** Channels are numbered from 0 as they are added. */
  void channel(
      String topic, String encoding, String schemaName, String schemaEncoding, String schema)
      throws IOException {
    channels.add(new Channel(topic, encoding, schemaName, schemaEncoding, schema));
    counts = Arrays.copyOf(counts, channels.size());
    schema(channels.size() - 1);
    channel(channels.size() - 1);
  }

  void message(int channel, long nanos, ByteBuffer data) throws IOException {
    int bytes = data.remaining();
    makeRoom();
    firstNanos = firstNanos == 0 ? nanos : Math.min(firstNanos, nanos);
    lastNanos = Math.max(lastNanos, nanos);
    buffer.put((byte) Mcap.MESSAGE).putLong((long) Mcap.MESSAGE_HEAD + bytes);
    buffer.putShort((short) channel).putInt((int) counts[channel]++).putLong(nanos).putLong(nanos);
    if (bytes > buffer.remaining()) {
      flush();
      send(data);
    } else {
      buffer.put(data);
    }
  }

  void flush() throws IOException {
    send(buffer.flip());
    buffer.clear();
  }

  /** Adds the summary, which lets a reader list the topics without reading the whole file. */
  void finish() throws IOException {
    record(Mcap.DATA_END, body -> body.putInt(0));
    long summary = size();
    for (int id = 0; id < channels.size(); id++) {
      schema(id);
    }
    for (int id = 0; id < channels.size(); id++) {
      channel(id);
    }
    for (Indexed index : indexes) {
      record(index.opcode(), index.body());
    }
    record(Mcap.STATISTICS, this::statistics);
    record(Mcap.FOOTER, body -> body.putLong(summary).putLong(0).putInt(0));
    buffer.put(Mcap.MAGIC);
    flush();
  }

  private void statistics(ByteBuffer body) {
    int attachments =
        (int) indexes.stream().filter(each -> each.opcode() == Mcap.ATTACHMENT_INDEX).count();
    body.putLong(Arrays.stream(counts).sum())
        .putShort((short) channels.size())
        .putInt(channels.size());
    body.putInt(attachments)
        .putInt(indexes.size() - attachments)
        .putInt(0)
        .putLong(firstNanos)
        .putLong(lastNanos);
    body.putInt(counts.length * (Short.BYTES + Long.BYTES));
    for (int id = 0; id < counts.length; id++) {
      body.putShort((short) id).putLong(counts[id]);
    }
  }

  // Schema 0 would mean none.
  private void schema(int id) throws IOException {
    Channel channel = channels.get(id);
    record(
        Mcap.SCHEMA,
        body ->
            text(
                text(
                    text(body.putShort((short) (id + 1)), channel.schemaName()),
                    channel.schemaEncoding()),
                channel.schema()));
  }

  private void channel(int id) throws IOException {
    Channel channel = channels.get(id);
    record(
        Mcap.CHANNEL,
        body ->
            text(
                    text(body.putShort((short) id).putShort((short) (id + 1)), channel.topic()),
                    channel.encoding())
                .putInt(0));
  }

  private void record(int opcode, Consumer<ByteBuffer> body) throws IOException {
    makeRoom();
    int start = buffer.position();
    body.accept(buffer.put((byte) opcode).putLong(0));
    buffer.putLong(start + 1, buffer.position() - start - Mcap.RECORD_HEAD);
  }

  private void makeRoom() throws IOException {
    if (buffer.position() > BUFFER_BYTES) {
      flush();
    }
  }

  private void send(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      flushed += out.write(bytes);
    }
  }

  private static ByteBuffer text(ByteBuffer body, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return body.putInt(bytes.length).put(bytes);
  }
}
