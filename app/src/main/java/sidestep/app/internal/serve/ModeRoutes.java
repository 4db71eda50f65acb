package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.realtime.Joystick;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.vehicle.HandControl;

/** The routes that change who is in charge: drive, pause, resume and the stops. None blocks. */
final class ModeRoutes {
  private static final String STOPPED = "it was stopped from the page or the API; re-arm it";

  private final Served run;
  private final Mailbox mailbox;
  private final Telemetry telemetry;
  private final TickWaits waits;
  private final Api orders;
  private final Optional<HandControl> hand;
  private boolean wasDisarmed;

  ModeRoutes(Served run, Mailbox mailbox, Telemetry telemetry, TickWaits waits, Api orders) {
    this.run = run;
    this.mailbox = mailbox;
    this.telemetry = telemetry;
    this.waits = waits;
    this.orders = orders;
    hand = run.scenario().robot().vehicle().handControl();
  }

  /** Adds what can be done by hand to the description of the world. */
  void describe(JsonObject world) {
    world.addProperty("rearms", run.latch().waits());
    hand.ifPresent(
        control -> {
          JsonObject drive = new JsonObject();
          for (int axis = 0; axis < HandControl.AXES.size(); axis++) {
            Limits range = control.ranges().get(axis);
            if (control.has(axis)) {
              drive.add(
                  HandControl.AXES.get(axis),
                  Json.numbers(DoubleStream.of(range.lower(), range.upper())));
            }
          }
          if (control.turnRadius() > 0) {
            drive.addProperty("turn_radius", control.turnRadius());
          }
          world.add("drive", drive);
        });
  }

  /** Logs why the robot was disarmed. Call it after each row, from one thread. */
  void noteDisarming() {
    String reason = run.latch().haltedBy();
    if (reason != null && !wasDisarmed) {
      JsonObject event = FlightLog.newEvent("disarmed");
      event.addProperty("reason", reason);
      run.log().ifPresent(log -> log.event(event));
    }
    wasDisarmed = reason != null;
  }

  /** A command with no ticket is taken to have been sent when its request began to arrive. */
  JsonObject drive(JsonObject body, long beganNanos) {
    HandControl control =
        hand.orElseThrow(
            () -> new Refusal(400, "a robot with its own equations cannot be driven by hand"));
    Table table = Settings.ofJson("request", "drive", body).allowing(HandControl.AXES, "ticket");
    double[] twist = new double[HandControl.AXES.size()];
    for (int axis = 0; axis < twist.length; axis++) {
      String name = HandControl.AXES.get(axis);
      Dimension dimension = name.equals("turn") ? Dimension.TURN_RATE : Dimension.SPEED;
      twist[axis] = table.find(name).map(value -> value.quantity(dimension)).orElse(0.0);
      if (twist[axis] != 0 && !control.has(axis)) {
        throw table.require(name, "0").error("is a way that this robot cannot move; leave it out");
      }
    }
    Joystick joystick = mailbox.joystick();
    long ticket =
        table
            .find("ticket")
            .map(value -> (long) value.notNegative(Dimension.NUMBER))
            .orElse(joystick.ticketAt(beganNanos));
    double[] limited = control.limited(twist);
    boolean moves = DoubleStream.of(limited).anyMatch(part -> part != 0);
    if (moves) {
      run.requireArmed();
    }
    boolean accepted = joystick.post(limited, ticket);
    if (accepted && moves) {
      orders.overtake();
    }
    JsonObject answer = Json.object("accepted", accepted);
    answer.addProperty("ticket", joystick.ticket());
    return answer;
  }

  CompletableFuture<JsonObject> pause() {
    run.requireRunning();
    orders.overtake();
    mailbox.pause();
    return statusOnce(
        status -> orders.areTaken() && !status.equals("moving") && !status.equals("manual"));
  }

  CompletableFuture<JsonObject> resume() {
    run.requireArmed();
    mailbox.resume();
    run.jobs().runner().release();
    return statusOnce(unused -> telemetry.mode() == Mode.AUTOMATIC);
  }

  /** Cliffs stay. */
  CompletableFuture<JsonObject> clearBumps() {
    return CompletableFuture.completedFuture(
        Json.object(
            "cleared", run.scanResults().map(each -> each.touches().clearBumps()).orElse(0)));
  }

  /** It takes no lock, so that nothing can hold it up. */
  JsonObject stop() {
    if (!run.latch().waits()) {
      return shutDown();
    }
    run.latch().disarm(STOPPED);
    return Json.object("stopped", true);
  }

  /** It takes no lock either. */
  JsonObject shutDown() {
    boolean first = !run.latch().isStopped();
    run.latch().stop();
    if (first) {
      run.log().ifPresent(log -> log.event(FlightLog.newEvent("stop")));
    }
    return Json.object("stopped", true);
  }

  /** Whatever was asked for before the stop is dropped, so that the robot stays where it is. */
  CompletableFuture<JsonObject> rearm() {
    run.requireRunning();
    if (!run.latch().isDisarmed()) {
      return statusOnceArmed();
    }
    return waits
        .until(() -> telemetry.mode() == Mode.DISARMED)
        .thenCompose(
            unused -> {
              orders.overtake();
              mailbox.pause();
              String cause = run.latch().rearm();
              if (cause != null) {
                throw new Refusal(409, cause);
              }
              run.log().ifPresent(log -> log.event(FlightLog.newEvent("rearm")));
              // ESCs that have lost their signal take seconds to arm.
              return waits
                  .eventually(() -> !run.latch().isRearming())
                  .thenCompose(ready -> statusOnceArmed());
            });
  }

  /** It is refused if a new stop has come meanwhile. */
  private CompletableFuture<JsonObject> statusOnceArmed() {
    return statusOnce(unused -> telemetry.mode() != Mode.DISARMED || run.latch().isDisarmed())
        .thenApply(
            status -> {
              run.requireArmed();
              return status;
            });
  }

  private CompletableFuture<JsonObject> statusOnce(Predicate<String> settled) {
    return waits
        .until(() -> settled.test(telemetry.status()))
        .thenApply(unused -> Json.object("status", telemetry.status()));
  }
}
