package sidestep.app.internal.realtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Waypoint;

/** Keeps a served robot driving: whenever its goal ends, it is sent to a place near its start. */
public final class Patrol implements Recorder {
  // How far from the start a place may be, along each axis.
  private static final double MAPPED_METERS = 3;
  private static final double UNMAPPED_METERS = 0.5;

  private final Scenario scenario;
  private final Mailbox mailbox;
  private final Row layout;
  private final SplittableRandom random = new SplittableRandom(1);
  private long orders;

  /** The run must obey the mailbox. */
  public Patrol(Scenario scenario, Mailbox mailbox) {
    this.scenario = scenario;
    this.mailbox = mailbox;
    layout = Row.of(scenario.model());
  }

  /** Tries one place for each row in which the robot has nowhere to go. */
  @Override
  public void append(double[] row) {
    if (row[layout.at(Column.GOAL_OUTCOME)] == 0 || row[layout.at(Column.ORDER)] < orders) {
      return;
    }
    double[] state = Arrays.copyOfRange(row, Row.FIRST_STATE, layout.firstInput());
    double[] input = Arrays.copyOfRange(row, layout.firstInput(), layout.cost());
    try {
      mailbox.post(
          Order.of(orders + 1, new Command(List.of(somewhere())), scenario.course(), state, input));
      orders++;
    } catch (NoWay blocked) {
      // The next row draws another place.
    }
  }

  private Waypoint somewhere() {
    double reach =
        scenario.robot().meter()
            * (scenario.task().map().isPresent() ? MAPPED_METERS : UNMAPPED_METERS);
    double[] start = scenario.starts().nominal();
    List<Double> position = new ArrayList<>();
    for (int state : scenario.robot().indices(scenario.robot().pose().position())) {
      double value = start[state] + (position.size() < 2 ? random.nextDouble(-reach, reach) : 0);
      Limits fence = scenario.safety().inner().get(scenario.model().stateNames().get(state));
      position.add(fence == null ? value : (start[state] + fence.clamp(value)) / 2);
    }
    return new Waypoint(position, List.of(), scenario.task().driving().usual());
  }
}
