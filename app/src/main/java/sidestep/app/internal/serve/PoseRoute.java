package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.realtime.PostedPose;
import sidestep.app.internal.scenario.OrderReader;
import sidestep.app.internal.scenario.OutsidePose;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.perception.estimate.PoseEstimator;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.estimate.PoseVerdict;

/** Takes a pose from outside, and answers once the loop has judged it. It never blocks. */
record PoseRoute(Served run, Mailbox mailbox, Telemetry telemetry, TickWaits waits) {
  private static final String SIMULATED = "a simulated robot knows its pose; try run --emulate";

  CompletableFuture<JsonObject> answer(JsonObject body) {
    long now = System.nanoTime();
    double unixSeconds = System.currentTimeMillis() / 1e3;
    run.requireRunning();
    RobotTerms robot = run.scenario().terms();
    Table table = Settings.ofJson("request", "pose", body);
    double[] fix = OutsidePose.read(table, robot);
    if (table.find("age").isPresent() == table.find("unix_time").isPresent()) {
      throw table.error(
          "must say when it was true; give either its age or its unix_time, in seconds");
    }
    double age =
        table
            .find("age")
            .map(v -> v.quantity(Dimension.TIME))
            .orElseGet(
                () -> unixSeconds - table.require("unix_time", "0").quantity(Dimension.TIME));
    if (age < -PoseEstimator.SKEW_SECONDS || age > PoseEstimator.OLDEST_SECONDS) {
      throw table.error(
          String.format(
              "is %s s old; it must be 0 to %s s, so check that the two clocks agree",
              Value.plain(age), Value.plain(PoseEstimator.OLDEST_SECONDS)));
    }
    if (!run.onDevices()) {
      return CompletableFuture.completedFuture(answer(false, "simulated", SIMULATED));
    }
    PostedPose pose = new PostedPose(fix, now - Math.round(Math.max(0, age) * 1e9));
    mailbox.post(pose);
    return judged(pose);
  }

  /**
   * Takes a person's word for the pose. {@code accepted} runs just before that pauses the robot.
   */
  CompletableFuture<JsonObject> place(JsonObject body, Runnable accepted) {
    run.requireRunning();
    Table table =
        Settings.ofJson("request", "pose", body).allowing(Geodetic.KEYS, "x", "y", "heading");
    double[] fix = OutsidePose.read(table, run.scenario().terms());
    OrderReader.requireInFence(
        List.of(fix[PoseFix.X], fix[PoseFix.Y]), run.scenario(), table::error);
    if (!run.onDevices()) {
      return CompletableFuture.completedFuture(answer(false, "simulated", SIMULATED));
    }
    PostedPose pose = new PostedPose(fix, System.nanoTime());
    accepted.run();
    mailbox.place(pose);
    return judged(pose)
        .thenApply(
            answer -> {
              if (!pose.isDropped()) {
                answer.addProperty("verdict", "placed");
                answer.addProperty("reason", "the robot is now taken to be there");
              }
              return answer;
            });
  }

  /** If the wait runs out just as the loop takes the pose, its verdict is a moment away. */
  private CompletableFuture<JsonObject> judged(PostedPose pose) {
    return waits
        .until(() -> isSettled(pose))
        .thenRun(() -> mailbox.withdraw(pose))
        .thenCompose(unused -> waits.until(() -> isSettled(pose)))
        .thenApply(unused -> answer(pose));
  }

  private boolean isSettled(PostedPose pose) {
    return pose.isDropped() || (pose.verdict().isPresent() && telemetry.shows(pose.row()));
  }

  private static JsonObject answer(PostedPose pose) {
    PoseVerdict verdict = pose.verdict().orElse(null);
    if (verdict == null) {
      return answer(
          false, "dropped", "the loop had no tick free for it; send at most one pose a period");
    }
    JsonObject answer =
        answer(verdict.isUsed(), verdict.name().toLowerCase(Locale.ROOT), reason(verdict));
    if (verdict.isUsed()) {
      answer.add("shift", Json.number(pose.shift()));
      answer.add("turn", Json.number(pose.turn()));
    }
    return answer;
  }

  private static JsonObject answer(boolean used, String verdict, String reason) {
    JsonObject answer = Json.object("used", used);
    answer.addProperty("verdict", verdict);
    answer.addProperty("reason", reason);
    return answer;
  }

  private static String reason(PoseVerdict verdict) {
    return switch (verdict) {
      case FUSED -> "it agrees with the estimate";
      case SET_FRAME ->
          "it is the first pose, and far from where the robot took itself to be; it has set the"
              + " frame, which later poses may still replace";
      case MOVED_FRAME -> "it has better support than the old estimate, and has replaced that";
      case OUTLIER ->
          "it is too far from the estimate for its errors; if it is right, keep sending poses";
      case CONTRADICTED ->
          "it agrees with the poses before it, but others still bear out the estimate; check that"
              + " all sources use one frame";
      case OUT_OF_TIME ->
          "it was too old by the time that the loop took it, or is from before the pose was set;"
              + " send it sooner";
      case INVALID -> "a part of it is not a finite number";
    };
  }
}
