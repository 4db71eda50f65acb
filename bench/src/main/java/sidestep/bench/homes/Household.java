package sidestep.bench.homes;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sidestep.controller.internal.perception.world.Transform;

/**
 * People who walk about a home and stand a while, and chairs that they move. A person does not walk
 * through the robot, but stops at it and soon goes elsewhere.
 */
final class Household {
  private static final int PEOPLE = 2;
  private static final int CHAIRS = 3;
  private static final double RADIUS = 0.2;
  private static final double MOVING_SECONDS = 600;

  /** A chair leaves a way on each side of it, and a person stands only where it would fit. */
  private static final double CHAIR_ROOM = 0.7;

  /** The setting that puts them into the true world, far away until they are first moved. */
  static final String SETTING =
      Stream.generate(() -> "{x='1000+t',y=0,radius=" + RADIUS + "}")
          .limit(PEOPLE + CHAIRS)
          .collect(Collectors.joining(",", "sim.obstacle=[", "]"));

  private final class Person {
    Transform at = floor.anywhere(random, pose -> pose.distance(charger) > 2);

    /**
     * The last node that it headed for. It cuts corners, and so may itself be off the floor's
     * nodes.
     */
    Transform to = at;

    Deque<Integer> way = new ArrayDeque<>();
    double speed;
    double standsUntil;

    void walk(double seconds, double elapsed, Transform robot) {
      if (way.isEmpty() && seconds > standsUntil) {
        way = floor.way(to, spot(robot));
        speed = random.nextDouble(0.4, 1.2);
      }
      // Heading for a node some way on rounds the grid's corners.
      while (way.size() > 1 && at.distance(node(way.element())) < RADIUS) {
        way.remove();
      }
      if (!way.isEmpty()) {
        to = node(way.element());
        Transform next =
            new Transform(at.x(), at.y(), Math.atan2(to.y() - at.y(), to.x() - at.x()))
                .then(Math.min(speed * elapsed, at.distance(to)), 0, 0);
        boolean barred =
            next.distance(robot) < RADIUS + Shift.RADIUS + 0.1
                && next.distance(robot) < at.distance(robot);
        at = barred ? at : next;
        if (barred || at.distance(to) < 1e-6) {
          way.clear();
          standsUntil = seconds + (barred ? 2 : random.nextDouble(5, 120));
        }
      }
    }
  }

  private final Floorplan floor;
  private final Random random;
  private final Transform charger;
  private final List<Person> people;
  private final double[] centres = new double[3 * (PEOPLE + CHAIRS)];
  private double lastSeconds;
  private int moves;

  /** The floor is the one that a person fits on. */
  Household(Floorplan floor, Random random, Transform charger) {
    this.floor = floor;
    this.random = random;
    this.charger = charger;
    people = Stream.generate(Person::new).limit(PEOPLE).toList();
  }

  private Transform node(int node) {
    return new Transform(floor.grid.worldX(node), floor.grid.worldY(node), 0);
  }

  private Transform spot(Transform robot) {
    return floor.anywhere(
        random,
        pose ->
            floor.roomAt(pose) > CHAIR_ROOM
                && pose.distance(robot) > 1
                && pose.distance(charger) > 1);
  }

  /** The x, y and z of each at a time. */
  double[] at(double seconds, Transform robot) {
    for (int i = 0; i < PEOPLE; i++) {
      people.get(i).walk(seconds, seconds - lastSeconds, robot);
      put(i, people.get(i).at);
    }
    for (; moves < CHAIRS + seconds / MOVING_SECONDS; moves++) {
      put(PEOPLE + moves % CHAIRS, spot(robot));
    }
    lastSeconds = seconds;
    return centres;
  }

  private void put(int index, Transform at) {
    centres[3 * index] = at.x();
    centres[3 * index + 1] = at.y();
  }
}
