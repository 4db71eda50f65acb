package sidestep.controller;

import java.util.List;
import java.util.Objects;

/**
 * The path that a controller expects over its horizon, as points in order of time. Each controller
 * has one, which is overwritten when it is next asked for. Reading it allocates nothing.
 */
public final class Prediction {
  private final List<String> names;
  private final double[] seconds;
  private final double[][] states;
  private int size;

  Prediction(List<String> names, int capacity) {
    this.names = names;
    seconds = new double[capacity];
    states = new double[capacity][names.size()];
  }

  void clear() {
    size = 0;
  }

  /** Adds a point, and returns its states to be filled in. */
  double[] add(double secondsAhead) {
    seconds[size] = secondsAhead;
    return states[size++];
  }

  /**
   * Counts the points.
   *
   * @return 0 until the controller has run
   */
  public int size() {
    return size;
  }

  /**
   * Says when a point is expected.
   *
   * @param point from 0 to {@code size() - 1}
   * @return the seconds after the time that the controller was last given
   * @throws IndexOutOfBoundsException if there is no such point
   */
  public double secondsAhead(int point) {
    return seconds[Objects.checkIndex(point, size)];
  }

  /**
   * Gives the value of a state at a point.
   *
   * @param point from 0 to {@code size() - 1}
   * @param state its name. A two-wheeler has {@code "x"} and {@code "y"} in metres, and {@code
   *     "heading"} in radians from −π to π
   * @return the value
   * @throws IndexOutOfBoundsException if there is no such point
   * @throws IllegalArgumentException if there is no such state
   */
  public double value(int point, String state) {
    return states[Objects.checkIndex(point, size)][Arguments.indexOf(state, names, "state")];
  }
}
