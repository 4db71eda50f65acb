package sidestep.app.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sidestep.app.internal.ros.Cdr;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

class ScanCodecTest {
  private final Random random = new Random(1);

  private static ByteBuffer packed(PlacedScan scan) {
    Cdr cdr = new Cdr().begin();
    ScanCodec.write(scan, cdr);
    return cdr.end().position(Integer.BYTES);
  }

  private static int[] bits(float[] values) {
    return IntStream.range(0, values.length).map(i -> Float.floatToIntBits(values[i])).toArray();
  }

  private Transform anyPose() {
    return new Transform(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }

  private float anyFloat() {
    float[] odd = {0f, -0f, Float.NaN, Float.POSITIVE_INFINITY, -Float.MAX_VALUE, 1.234f};
    return random.nextBoolean()
        ? odd[random.nextInt(odd.length)]
        : Float.intBitsToFloat(random.nextInt());
  }

  @Test
  void anyScanComesBackBitForBit() {
    for (int beams = 0; beams < 3000; beams += 1 + beams / 2) {
      float[] bearings = new float[beams];
      float[] ranges = new float[beams];
      for (int i = 0; i < beams; i++) {
        bearings[i] = anyFloat();
        ranges[i] = anyFloat();
      }
      List<Transform> poses = Stream.generate(this::anyPose).limit(1 + beams % 5).toList();
      PlacedScan scan =
          new PlacedScan(
              beams + 1L, random.nextDouble(), new Scan(bearings, ranges, poses), anyPose());
      PlacedScan read = ScanCodec.read(packed(scan), LogHeader.FORMAT);
      assertThat(bits(read.scan().bearings())).isEqualTo(bits(bearings));
      assertThat(bits(read.scan().ranges())).isEqualTo(bits(ranges));
      assertThat(read.scan().lidarPoses()).isEqualTo(poses);
      assertThat(List.of(read.number(), read.seconds(), read.pose()))
          .isEqualTo(List.of(scan.number(), scan.seconds(), scan.pose()));
    }
  }

  @Test
  void anEvenTurnInWholeMillimetresTakesUnderHalfTheRoomOfItsFloats() {
    float[] bearings = new float[450];
    float[] ranges = new float[bearings.length];
    for (int i = 0; i < bearings.length; i++) {
      bearings[i] = (float) Math.toRadians(179.9 - 0.8 * i);
      ranges[i] = (float) (Math.rint(2000 + 900 * Math.sin(i / 30.0) + random.nextInt(30)) / 1000);
    }
    Scan scan = new Scan(bearings, ranges, List.of(anyPose()));
    assertThat(packed(new PlacedScan(1, 0, scan, anyPose())).remaining())
        .isLessThan(bearings.length * Float.BYTES);
  }
}
