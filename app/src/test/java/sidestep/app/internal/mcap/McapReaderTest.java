package sidestep.app.internal.mcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On a file small enough to try every bit and every cut. */
class McapReaderTest {
  private static final int MESSAGES = 3;

  @TempDir Path folder;

  /** The file's size after the header, after the attachment, and after each message's chunk. */
  private final List<Integer> ends = new ArrayList<>();

  private byte[] whole = {};

  private record Read(McapReader.Kind kind, List<Entry> entries) {
    <T> List<T> all(Class<T> type) {
      return entries.stream().filter(type::isInstance).map(type::cast).toList();
    }
  }

  @BeforeEach
  void write() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    McapWriter writer = new McapWriter(Channels.newChannel(out), Map.of("format", "2"));
    ends.add((int) writer.size());
    writer.attachment("map.pgm", new byte[] {1, 2, 3});
    ends.add((int) writer.size());
    int channel = writer.add(new Channel("/a", "a/msg/A", "float64 a\n"));
    for (int i = 1; i <= MESSAGES; i++) {
      // It ends in zeros, as a tick's timing does.
      writer.message(channel, i, ByteBuffer.allocate(24).put(0, (byte) i));
      writer.flush();
      ends.add(out.size());
    }
    writer.finish();
    whole = out.toByteArray();
  }

  private Read read(byte[] bytes) throws IOException {
    try (McapReader reader = new McapReader(Files.write(folder.resolve("a.mcap"), bytes))) {
      Read read = new Read(reader.start().kind(), new ArrayList<>());
      for (Optional<Entry> next = reader.next(); next.isPresent(); next = reader.next()) {
        read.entries().add(next.get());
      }
      return read;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyFlippedBitIsFoundAndCostsOnlyItsOwnChunk(boolean finished) throws IOException {
    int lastChunk = ends.get(ends.size() - 1);
    byte[] bytes = finished ? whole : Arrays.copyOf(whole, lastChunk);
    assertThat(read(bytes).entries()).hasSize(1 + MESSAGES);
    for (int bit = 0; bit < Byte.SIZE * bytes.length; bit++) {
      int at = bit / Byte.SIZE;
      byte[] flipped = bytes.clone();
      flipped[at] ^= (byte) (1 << (bit % Byte.SIZE));
      Read read = read(flipped);
      if (at < ends.get(0)) {
        assertThat(read.kind())
            .as("bit %s", bit)
            .isIn(McapReader.Kind.BROKEN, McapReader.Kind.UNCHECKED);
        continue;
      }
      assertThat(read.all(Entry.Damaged.class))
          .as("bit %s", bit)
          .singleElement()
          .matches(found -> found.firstByte() <= at && at <= found.lastByte());
      assertThat(read.all(Entry.Message.class))
          .hasSize(at >= ends.get(1) && at < lastChunk ? MESSAGES - 1 : MESSAGES);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4096})
  void aCutIsNoDamageEvenWithZerosAfterIt(int zeros) throws IOException {
    for (int cut = ends.get(1); cut < whole.length; cut++) {
      int kept = cut;
      Read read = read(Arrays.copyOf(Arrays.copyOf(whole, cut), cut + zeros));
      assertThat(read.all(Entry.Damaged.class)).as("cut at %s", cut).isEmpty();
      assertThat(read.all(Entry.Message.class))
          .hasSizeGreaterThanOrEqualTo(
              (int) ends.stream().skip(2).filter(end -> end <= kept).count());
    }
  }

  @Test
  void aMissingChunkIsNoticedAtTheEnd() throws IOException {
    ByteBuffer rest = ByteBuffer.allocate(whole.length - ends.get(3) + ends.get(2));
    rest.put(whole, 0, ends.get(2)).put(whole, ends.get(3), rest.remaining());
    assertThat(read(rest.array()).all(Entry.Damaged.class)).hasSize(1);
  }
}
