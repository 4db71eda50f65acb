package sidestep.bridge.internal.drive.wheels;

/**
 * One side of an H-bridge, and its quadrature encoder. A pin that it lacks is {@link #NONE}.
 *
 * @param in1 high to go forward
 * @param in2 high to go backward
 */
public record MotorPins(int pwm, int in1, int in2, int encoderA, int encoderB) {
  public static final int NONE = -1;
}
