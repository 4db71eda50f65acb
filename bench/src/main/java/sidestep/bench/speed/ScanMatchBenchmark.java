package sidestep.bench.speed;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import sidestep.controller.internal.perception.localisation.Fix;
import sidestep.controller.internal.perception.localisation.LidarOdometry;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/** One scan of an LD06, on a robot that circles at 0.3 m/s in a room of 8 m by 6 m. */
public class ScanMatchBenchmark extends Measured {
  private static final int SCANS = 200;
  private static final int BEAMS = 450;

  private final Random noise = new Random(1);
  private final List<Transform> poses =
      IntStream.range(0, SCANS)
          .mapToObj(i -> new Transform(0.5, 0.2, 2 * Math.PI * i / SCANS))
          .map(centre -> centre.then(new Transform(0, -1, 0)))
          .toList();
  private final List<Scan> scans = poses.stream().map(this::scanFrom).toList();
  private final Beams beams = new Beams(Beams.Body.NONE, 2 * Math.PI);
  private final LidarOdometry mapper = LidarOdometry.mapping(poses.get(0));
  private final LidarOdometry follower;
  private int next;

  public ScanMatchBenchmark() {
    Mapper builder = Mapper.surveyed();
    for (int i = 0; i < SCANS; i++) {
      builder.add(new PointCloud(beams.of(scans.get(i))), poses.get(i));
    }
    follower = LidarOdometry.on(builder.state().drawn(0.05, Double.MAX_VALUE), poses.get(0));
  }

  @Benchmark
  public Fix onAMap() {
    return update(follower);
  }

  @Benchmark
  public Fix whileMapping() {
    return update(mapper);
  }

  private Fix update(LidarOdometry localiser) {
    int now = next;
    next = (next + 1) % SCANS;
    return localiser.update(beams.of(scans.get(now)), poses.get(now));
  }

  private Scan scanFrom(Transform pose) {
    float[] bearings = new float[BEAMS];
    float[] ranges = new float[BEAMS];
    for (int i = 0; i < BEAMS; i++) {
      bearings[i] = (float) (Math.PI - 2 * Math.PI * i / BEAMS);
      double cos = Math.cos(pose.heading() + bearings[i]);
      double sin = Math.sin(pose.heading() + bearings[i]);
      double toEnd = (Math.copySign(4, cos) - pose.x()) / cos;
      double toSide = (Math.copySign(3, sin) - pose.y()) / sin;
      ranges[i] = (float) (Math.min(toEnd, toSide) + 0.01 * noise.nextGaussian());
    }
    return new Scan(bearings, ranges, List.of(Transform.IDENTITY));
  }
}
