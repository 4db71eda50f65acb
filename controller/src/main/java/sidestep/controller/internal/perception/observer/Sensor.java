package sidestep.controller.internal.perception.observer;

import sidestep.controller.internal.law.expression.Expr;

/**
 * What a reading should be, in a model's states and inputs.
 *
 * @param clock the reading that gives its time
 * @param noise its standard deviation
 */
public record Sensor(String reading, String clock, Expr expected, Kind kind, double noise) {
  /** How the reading stands to what is expected. */
  public enum Kind {
    /** It is that. */
    PLAIN,

    /** It is that plus a small bias, which creeps. */
    GYRO,

    /** It is that, counted from wherever the device began. */
    COUNT,

    /** It is the integral of that over time. */
    INTEGRAL
  }
}
