package sidestep.bridge.internal.sensor.ld06;

import sidestep.bridge.internal.io.link.Link;
import sidestep.bridge.internal.sensor.lidar.LidarDriver;
import sidestep.bridge.internal.sensor.lidar.Mounting;

/** An LDROBOT LD06 or LD19. It spins and sends whenever it has power, and takes no commands. */
public final class Ld06Driver extends LidarDriver {
  public static final int BAUD = 230_400;

  private final Ld06Parser parser = new Ld06Parser();
  private final int baud;

  public Ld06Driver(Link link, int baud, Mounting mounting) {
    super(link, mounting);
    this.baud = baud;
  }

  @Override
  protected void receive(byte value) {
    parse(parser, value, baud);
  }

  @Override
  protected double startSeconds() {
    return 4;
  }

  @Override
  protected String model() {
    return "an LD06 or LD19";
  }

  long packets() {
    return parser.packets();
  }

  long turns() {
    return parser.turns();
  }
}
