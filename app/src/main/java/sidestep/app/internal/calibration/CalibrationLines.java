package sidestep.app.internal.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import sidestep.app.internal.hardware.Axle;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Dimension;
import sidestep.controller.internal.perception.reckoning.WheelLagPredictor;

/** A calibration's result as settings for a robot's file, and remarks on it. */
public final class CalibrationLines {
  /** A tape and an even floor agree better than this, in m. */
  private static final double TOLERABLE_DISAGREEMENT = 0.015;

  private final Scenario scenario;
  private final Calibration.Result result;
  private final Axle axle;

  public CalibrationLines(Scenario scenario, Calibration.Result result) {
    this.scenario = scenario;
    this.result = result;
    axle = scenario.hardware().axle().orElseThrow();
  }

  public double leftRadius() {
    return axle.radii().left() * result.geometry().leftScale();
  }

  public double rightRadius() {
    return axle.radii().right() * result.geometry().rightScale();
  }

  /** The table that holds the sizes. */
  public String table() {
    return axle.sizesTable();
  }

  /** The wheels' ratio must be right to a part in 10,000, hence the many digits. */
  public List<String> changes() {
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            "wheel_radius = [\"%.4f mm\", \"%.4f mm\"]",
            1e3 * leftRadius(),
            1e3 * rightRadius()));
    lines.add(
        String.format(
            Locale.ROOT, "track_width = \"%.2f mm\"", 1e3 * result.geometry().trackWidth()));
    if (!scenario.hardware().isConnected()) {
      double lag = Math.min(result.lagSeconds(), WheelLagPredictor.LONGEST_SECONDS);
      lines.add(String.format(Locale.ROOT, "wheel_lag = \"%.0f ms\"", 1e3 * lag));
    }
    return lines;
  }

  /** Lines for {@code [sim]}, whose errors are shares of the file's sizes, that keep its body. */
  public List<String> simChanges() {
    Geometry found = result.geometry();
    double fileTrack = axle.wheels().trackWidth();
    return List.of(
        remaining("left_wheel_error", found.leftScale()),
        remaining("right_wheel_error", found.rightScale()),
        remaining("track_error", found.trackWidth() / fileTrack));
  }

  private String remaining(String key, double scale) {
    double error =
        scenario
            .settings()
            .table("sim")
            .find(key)
            .map(v -> v.quantity(Dimension.NUMBER))
            .orElse(0.0);
    return String.format(Locale.ROOT, "%s = %.6f", key, (1 + error) / scale - 1);
  }

  /** What the result rests on, and what to beware of. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (result.instrument() == Calibration.Instrument.LIDAR) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The lidar measured a square of %.1f m, so the sizes are only as true as its ranges.",
              result.side()));
    } else if (result.instrument() == Calibration.Instrument.IMU) {
      notes.add("The IMU measured the turns, so the track is only as true as its gyro's scale.");
    }
    if (!result.sizeMeasured()) {
      notes.add("No distance was measured, so the wheels' mean size is still the file's.");
    }
    result
        .disagreement()
        .ifPresent(
            meters ->
                notes.add(
                    meters < TOLERABLE_DISAGREEMENT
                        ? String.format(Locale.ROOT, "The two laps agree to %.1f mm.", 1e3 * meters)
                        : String.format(
                            Locale.ROOT,
                            "The two laps disagree by %.0f mm: a reading is wrong, or a wheel"
                                + " slipped. Calibrate again.",
                            1e3 * meters)));
    if (scenario.hardware().isConnected()) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The wheels lag by %.0f ms. If your equations or [connect.wheels] hold the track,"
                  + " change it there too.",
              1e3 * result.lagSeconds()));
    } else if (result.lagSeconds() > WheelLagPredictor.LONGEST_SECONDS) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The wheels lag by %.0f ms, which is more than a run allows for; see sidestep check"
                  + " --move.",
              1e3 * result.lagSeconds()));
    }
    return notes;
  }
}
