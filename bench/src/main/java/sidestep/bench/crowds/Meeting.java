package sidestep.bench.crowds;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import sidestep.bench.draws.Draws;

/** Seeded meetings with one walker, in places that leave the room to pass. */
enum Meeting {
  /** The walker comes the other way, anywhere across a corridor. */
  CORRIDOR,
  /** The walker comes through a door that the robot is bound for. */
  DOORWAY,
  /** The walker crosses the robot's way in a hall, just as the robot would get there. */
  CROSSING;

  /** The room beyond the robot's width that the wider side of a walker leaves. */
  private static final double SPARE_METERS = 0.35;

  private record Robot(String tables, double width, double speed) {}

  private static final List<Robot> ROBOTS =
      List.of(
          new Robot(
              """
              [robot]
              model = 'differential'
              wheel_radius = 0.036
              track_width = 0.235
              radius = 0.17
              max_speed = 0.3
              max_acceleration = 0.8
              [drive]
              type = 'roomba'
              port = '/dev/ttyUSB0'
              """,
              0.34,
              0.3),
          new Robot(
              """
              [robot]
              model = 'differential'
              wheel_radius = 0.08
              track_width = 0.44
              length = 0.7
              width = 0.5
              max_speed = 0.8
              max_acceleration = 1
              [drive]
              type = 'roboclaw'
              port = '/dev/ttyACM0'
              baud = 115200
              counts_per_turn = 3200
              """,
              0.5,
              0.8));

  /** The robot drives along y = 0 from x = 0. Every second one is a Roomba. */
  Episode draw(String name, int number, Draws draws) {
    Robot robot = ROBOTS.get(number % ROBOTS.size());
    double speed = draws.uniform(0.4, 1.4);
    double meets = draws.uniform(4, 6);
    double place = robot.speed() * meets;
    double goal = place + 2 + 2 * robot.speed();
    double[] floor = {-2, -4, place + speed * meets + 3, 4};
    List<double[]> walls = new ArrayList<>();
    double side = 0;
    double bearing = Math.PI;
    switch (this) {
      case CORRIDOR -> {
        double width =
            Math.rint(10 * draws.uniform(1, 2)) / 10 + robot.width() - 0.04 * (1 - number % 2);
        floor[1] = -Math.rint(10 * width * draws.uniform(0.35, 0.65)) / 10;
        floor[3] = floor[1] + width;
        do {
          side = draws.uniform(floor[1] + 0.3, floor[3] - 0.3);
        } while (Math.max(side - floor[1], floor[3] - side) - Episode.PERSON_RADIUS
            < robot.width() + SPARE_METERS);
      }
      case DOORWAY -> {
        double wall = Math.rint(10 * (place + draws.uniform(0.8, 1.5))) / 10;
        walls.add(new double[] {wall, -4, wall + 0.1, -0.5});
        walls.add(new double[] {wall, 0.5, wall + 0.1, 4});
        side = draws.uniform(-0.2, 0.2);
      }
      case CROSSING -> bearing = (draws.chance(0.5) ? 1 : -1) * draws.uniform(0.6, 2.6);
    }
    floor[2] = Math.max(floor[2], goal + 1.5);
    double vx = speed * Math.cos(bearing);
    double vy = speed * Math.sin(bearing);
    double seconds = 60;
    Walk walker =
        new Walk(
            List.of(
                new Walk.Row(0, place - vx * meets, side - vy * meets),
                new Walk.Row(
                    seconds, place + vx * (seconds - meets), side + vy * (seconds - meets))));
    String task =
        String.format(
            Locale.ROOT,
            "[lidar]%ntype = 'ld06'%nport = '/dev/ttyUSB1'%n[start]%nx = 0%n[goal]%nx = %.3f%ny ="
                + " 0%n[sim]%nseed = %d%n",
            goal,
            number);
    return new Episode(
        name, robot.tables() + task, floor, walls, List.of(walker), goal / robot.speed());
  }
}
