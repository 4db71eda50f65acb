package sidestep.app.internal.store;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.ejml.data.DMatrixRMaj;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.controller.internal.perception.mapping.Edge;
import sidestep.controller.internal.perception.mapping.FreeSpace;
import sidestep.controller.internal.perception.mapping.Keyframe;
import sidestep.controller.internal.perception.mapping.MapState;
import sidestep.controller.internal.perception.matching.Surfel;
import sidestep.controller.internal.perception.world.Transform;

/**
 * The file in which a robot keeps its own map, with the pose graph that it goes on building. It is
 * gzip, whose checksum covers it, round these in big-endian order: a name, the format's number, and
 * then the nodes, edges, surfels and tiles of floor, each kind after its count.
 */
final class KeptMapFile {
  private static final byte[] NAME = "sidestep map\n".getBytes(StandardCharsets.US_ASCII);
  private static final int FORMAT = 1;
  private static final int MOST_MEGABYTES = 256;
  private static final double STEPS_PER_METER = 500;

  private KeptMapFile() {}

  static byte[] bytes(MapState map) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new GZIPOutputStream(bytes)))) {
      out.write(NAME);
      out.writeInt(FORMAT);
      out.writeInt(map.nodes().size());
      for (Keyframe node : map.nodes()) {
        write(node, out);
      }
      out.writeInt(map.edges().size());
      for (Edge edge : map.edges()) {
        write(edge, out);
      }
      out.writeInt(map.surfels().size());
      for (Surfel surfel : map.surfels()) {
        write(surfel, out);
      }
      write(map.floor(), out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Throws a {@link StoreException} that says what is wrong with the file. */
  static MapState read(Path file) {
    try (InputStream zipped = new GZIPInputStream(Files.newInputStream(file))) {
      ByteBuffer in = ByteBuffer.wrap(zipped.readNBytes(MOST_MEGABYTES << 20));
      byte[] name = new byte[NAME.length];
      if (in.get(name).getInt() != FORMAT || !Arrays.equals(name, NAME)) {
        throw unreadable(file, "is not a map that this Sidestep can read; upgrade, or remove it");
      }
      List<Keyframe> nodes = list(in, KeptMapFile::readNode);
      List<Edge> edges = list(in, KeptMapFile::readEdge);
      List<Surfel> surfels = list(in, KeptMapFile::readSurfel);
      Map<FreeSpace.Place, long[]> tiles = new LinkedHashMap<>();
      for (int left = in.getInt(); left > 0; left--) {
        tiles.put(
            new FreeSpace.Place(in.getInt(), in.getInt()),
            LongStream.generate(in::getLong).limit(FreeSpace.TILE).toArray());
      }
      return new MapState(nodes, edges, surfels, new FreeSpace(tiles), List.of());
    } catch (IOException | BufferUnderflowException e) {
      throw unreadable(
          file, "is damaged or cannot be read, and is passed over; restore or remove it");
    }
  }

  private static StoreException unreadable(Path file, String why) {
    return new StoreException(StoreException.Kind.CONFLICT, file + " " + why);
  }

  private static <T> List<T> list(ByteBuffer in, Function<ByteBuffer, T> reader) {
    return IntStream.range(0, in.getInt()).mapToObj(unused -> reader.apply(in)).toList();
  }

  /** Each coordinate is its step from the same one of the point before, which packs well. */
  private static void write(Keyframe node, DataOutputStream out) throws IOException {
    write(node.pose(), out);
    out.writeShort(node.sight().length);
    long[] last = new long[2];
    for (int i = 0; i < node.sight().length; i++) {
      long steps = Math.round(node.sight()[i] * STEPS_PER_METER);
      out.writeShort((int) (steps - last[i % 2]));
      last[i % 2] = steps;
    }
  }

  private static Keyframe readNode(ByteBuffer in) {
    Transform pose = readPose(in);
    float[] sight = new float[in.getChar()];
    int[] steps = new int[2];
    for (int i = 0; i < sight.length; i++) {
      steps[i % 2] += in.getShort();
      sight[i] = (float) (steps[i % 2] / STEPS_PER_METER);
    }
    return new Keyframe(pose, sight);
  }

  private static void write(Edge edge, DataOutputStream out) throws IOException {
    out.writeInt(edge.from());
    out.writeInt(edge.to());
    write(edge.motion(), out);
    for (int i = 0; i < 9; i++) {
      out.writeDouble(edge.covariance().get(i));
    }
    out.writeBoolean(edge.driven());
  }

  private static Edge readEdge(ByteBuffer in) {
    return new Edge(
        in.getInt(),
        in.getInt(),
        readPose(in),
        DMatrixRMaj.wrap(3, 3, DoubleStream.generate(in::getDouble).limit(9).toArray()),
        in.get() != 0);
  }

  private static void write(Surfel surfel, DataOutputStream out) throws IOException {
    for (double value :
        new double[] {surfel.x, surfel.y, surfel.normalX, surfel.normalY, surfel.roughness}) {
      out.writeFloat((float) value);
    }
    out.writeByte(surfel.returns);
    out.writeByte(surfel.evidence);
    out.writeInt(surfel.node);
  }

  private static Surfel readSurfel(ByteBuffer in) {
    Surfel surfel = new Surfel();
    surfel.x = in.getFloat();
    surfel.y = in.getFloat();
    surfel.normalX = in.getFloat();
    surfel.normalY = in.getFloat();
    surfel.roughness = in.getFloat();
    surfel.returns = in.get();
    surfel.evidence = in.get();
    surfel.node = in.getInt();
    return surfel;
  }

  private static void write(FreeSpace floor, DataOutputStream out) throws IOException {
    out.writeInt(floor.tiles().size());
    for (Map.Entry<FreeSpace.Place, long[]> tile : floor.tiles().entrySet()) {
      out.writeInt(tile.getKey().column());
      out.writeInt(tile.getKey().row());
      for (long row : tile.getValue()) {
        out.writeLong(row);
      }
    }
  }

  private static void write(Transform pose, DataOutputStream out) throws IOException {
    out.writeDouble(pose.x());
    out.writeDouble(pose.y());
    out.writeDouble(pose.heading());
  }

  private static Transform readPose(ByteBuffer in) {
    return new Transform(in.getDouble(), in.getDouble(), in.getDouble());
  }
}
