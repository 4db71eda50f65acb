package sidestep.app.internal.connect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.terms.Scope;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.FiniteCheck;
import sidestep.controller.internal.law.plan.FiniteCheck.Watched;
import sidestep.controller.internal.perception.observer.ObserverDesign;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ModelEstimator;

/** The {@code [connect]} table, which joins a user's equations to devices. */
public final class Connections {
  /** From the tick until a motor feels its command: the law, a USB frame and a few bytes. */
  private static final double USUAL_DELAY_SECONDS = 0.004;

  private final Table table;
  private final RobotTerms robot;
  private final Channels channels;
  private final Channels fed;
  private final double metersPerCount;
  private final double[] start;
  private final Map<Expr, Expr> feeds = new LinkedHashMap<>();
  private final List<Watched> watched = new ArrayList<>();
  private final Optional<ObserverDesign> observer;
  private final Optional<DutyTable> duty;
  private final Optional<ArmingCondition> arming;
  private final List<List<Double>> mix;

  /**
   * Reads and checks it.
   *
   * @param fed the devices' {@code channels}, and then any that odometry adds
   */
  public Connections(
      Table root,
      RobotTerms robot,
      Channels channels,
      Channels fed,
      boolean wheeled,
      double metersPerCount) {
    this.metersPerCount = metersPerCount;
    table =
        root.table("connect")
            .allowing(
                wheeled ? List.of("wheels", "duty") : List.of(),
                "states",
                "sensors",
                "delay",
                "arm");
    this.robot = robot;
    this.channels = channels;
    this.fed = fed;
    start =
        robot.model().stateNames().stream()
            .mapToDouble(
                name ->
                    root.table("start").find(name).map(v -> robot.constant(name, v)).orElse(0.0))
            .toArray();
    requireOne("states", "sensors");
    requireOne("wheels", "duty");
    observer = table.find("sensors").map(given -> design(given.table()));
    if (observer.isEmpty()) {
      readFeeds();
    }
    duty = table.find("duty").map(given -> DutyTable.read(given.table(), robot, start));
    arming =
        table
            .find("arm")
            .map(given -> new ArmingCondition(given, channels, robot.model().states()));
    Table wheels = table.table("wheels").allowing("left", "right");
    mix =
        Stream.of("left", "right")
            .filter(unused -> wheeled && duty.isEmpty())
            .map(
                side ->
                    row(
                        wheels.require(
                            side, "\"0.036 * " + robot.model().inputNames().get(0) + '"')))
            .toList();
  }

  private void requireOne(String key, String other) {
    if (table.find(key).isPresent() && table.find(other).isPresent()) {
      throw table
          .table(other)
          .error("takes the place of [connect." + key + "]; remove one of the two");
    }
  }

  private ObserverDesign design(Table sensors) {
    ObserverDesign design =
        new ObserverDesign(
            robot.model(),
            robot.robot().parametric(),
            robot.pose().all(),
            SensorsTable.read(sensors, robot, channels, metersPerCount),
            table.number("delay", Dimension.TIME, 0, 0.2, USUAL_DELAY_SECONDS));
    if (sensors.isEmpty()) {
      throw sensors.error("is empty; say what each reading should be, as in pitch_rate = \"fall\"");
    }
    List<String> hidden = design.hidden(start).stream().map(Expr::name).toList();
    if (!hidden.isEmpty()) {
      throw sensors.error(
          "cannot observe "
              + String.join(", ", hidden)
              + ": no reading tells of that, directly or through the equations; add one that does."
              + " Only the position and the heading can be reckoned from the start");
    }
    return design;
  }

  private void readFeeds() {
    Table states = table.table("states").allowing(robot.model().stateNames());
    if (states.isEmpty()) {
      throw states.error(
          "is missing or empty, so no sensor would reach the equations; write [connect.sensors], or"
              + " give each measured state an expression in "
              + String.join(", ", fed.names()));
    } else if (table.find("delay").isPresent()) {
      throw table.require("delay", "").error("is for the observer of [connect.sensors]; remove it");
    }
    Scope readings = scopeOf(fed);
    states
        .entries()
        .forEach(
            (name, value) -> {
              Expr feed =
                  Scope.without(
                      List.of(Expr.TIME),
                      readings.number(value),
                      value,
                      "use the devices' readings only");
              feeds.put(Expr.variable(name), feed);
              watched.add(
                  new Watched(
                      readings.meaning(value).orElse(Expr.ZERO), Scope.notFinite(value), false));
            });
  }

  static Scope scopeOf(Channels channels) {
    Scope readings = new Scope();
    channels.names().forEach(name -> readings.add(name, Channels.reading(name)));
    return readings;
  }

  /** An expression in the states, the inputs, the parameters and the terms. */
  static Expr untimed(RobotTerms robot, Value value) {
    return Scope.without(
        List.of(Expr.TIME), robot.scope().number(value), value, "use the states and inputs only");
  }

  // Only a sum of multiples is sure to stay bounded, and to be zero when the guard says stop.
  private List<Double> row(Value value) {
    List<Expr> inputs = robot.model().inputs();
    Expr speed = robot.scope().number(value);
    List<Expr> factors = new Calculus().gradient(speed, inputs);
    Expr atRest = Graph.substitute(speed, inputs, Collections.nCopies(inputs.size(), Expr.ZERO));
    if (!Model.isAffine(speed, inputs)
        || !atRest.is(0)
        || !factors.stream().allMatch(Expr::isConstant)) {
      throw value.error(
          "is not a sum of multiples of the inputs; write the rim speed in m/s as one, such as"
              + " \"speed - 0.12 * turn\"");
    }
    return factors.stream().map(Expr::value).toList();
  }

  /** A row for each wheel's speed, by input; empty unless the drive takes speeds. */
  public List<List<Double>> mix() {
    return mix;
  }

  /** Whether {@code [connect.sensors]} says what the readings should be. */
  public boolean hasObserver() {
    return observer.isPresent();
  }

  /** A feed that is not a number is a fault: the filter would skip it, and run on blind. */
  public Estimator newEstimator(double[] from, Consumer<String> fault) {
    if (observer.isPresent()) {
      return observer.get().newObserver(from, channels);
    }
    Estimator filter = ModelEstimator.fed(robot.model(), from, fed, feeds);
    FiniteCheck check = FiniteCheck.ofVariables(fed.variables(), watched).get();
    return (readings, command, seconds, state) -> {
      String message = check.at(seconds, readings, command);
      if (message != null) {
        fault.accept(message);
      }
      filter.update(readings, command, seconds, state);
    };
  }

  /** Present if the motors take duties. {@code state} is a live view of the estimate. */
  public Optional<Guard.DutyLaw> dutyLaw(double[] state) {
    return duty.map(each -> each.law(robot.model(), state));
  }

  /** Returns once the readings allow a run to begin, or the latch has stopped. */
  public void awaitArming(Sensors sensors, Clock clock, StopLatch latch, Consumer<String> status) {
    arming.ifPresent(condition -> condition.await(sensors, clock, latch, status));
  }

  /** For equations that have an observer, with their parameters as they truly are. */
  public EquationBody newBody(RobotTerms truth, double[] from) {
    return new EquationBody(
        truth,
        SensorsTable.read(table.table("sensors"), truth, channels, metersPerCount),
        duty.map(unused -> DutyTable.read(table.table("duty"), truth, start)),
        from);
  }
}
