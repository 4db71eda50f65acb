package sidestep.bridge.internal.dvl;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntConsumer;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.Checksums;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;

/** A DVL's velocity reports at 10 Hz, with noise, and now and then an invalid one or a wild one. */
public final class DvlEmulator implements SerialEmulator {
  private static final long REPORT_MILLIS = 100;
  private static final double NOISE = 0.004;
  private static final double MISHAP_CHANCE = 0.01;

  private final Body body;
  private final Vec position;
  private final Rotation mounting;
  private final Random random;
  private final Stopwatch sinceReport = new Stopwatch();

  public DvlEmulator(Body body, Vec position, Rotation mounting, Random random) {
    this.body = body;
    this.position = position;
    this.mounting = mounting;
    this.random = random;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    if (!sinceReport.isDue(nowNanos, REPORT_MILLIS)) {
      return;
    }
    Body.Motion motion = body.at(nowNanos);
    double noise = random.nextDouble() < MISHAP_CHANCE ? 1 : NOISE;
    Vec seen =
        mounting
            .inverse()
            .apply(motion.velocity().plus(motion.turnRate().cross(position)))
            .plus(Vec.of(i -> random.nextGaussian() * noise));
    String velocity =
        random.nextDouble() < MISHAP_CHANCE
            ? "0.000,0.000,0.000,n,-1.00"
            : String.format(Locale.ROOT, "%.3f,%.3f,%.3f,y,3.00", seen.x(), -seen.y(), -seen.z());
    send(
        "wrz,"
            + velocity
            + ",0.004,1e-05;0;0;0;1e-05;0;0;0;1e-05,"
            + nowNanos / 1000
            + ","
            + nowNanos / 1000
            + ",100.00,0",
        wire);
    send("wru,0,0.070,1.10,-40,-95", wire);
  }

  private static void send(String sentence, IntConsumer wire) {
    int crc =
        Checksums.remainder(
            sentence.getBytes(StandardCharsets.US_ASCII), sentence.length(), 8, 0x07);
    (sentence + String.format("*%02x", crc) + "\r\n").chars().forEach(wire);
  }

  @Override
  public void receive(int value) {}
}
