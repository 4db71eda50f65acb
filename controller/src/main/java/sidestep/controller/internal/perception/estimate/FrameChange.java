package sidestep.controller.internal.perception.estimate;

import sidestep.controller.internal.law.expression.Elementary;

/** A turn about the vertical and a shift, from one frame to another. Allocates nothing. */
public final class FrameChange {
  private final int[] position;
  private final WorldStates.Angle[] angles;
  private final WorldStates.Vector[] vectors;
  private double turn;
  private double cos = 1;
  private double sin;
  private double fromX;
  private double fromY;
  private double toX;
  private double toY;

  FrameChange(WorldStates states) {
    position = states.position().stream().mapToInt(Integer::intValue).toArray();
    angles = states.angles().toArray(WorldStates.Angle[]::new);
    vectors = states.vectors().toArray(WorldStates.Vector[]::new);
  }

  /** Becomes the change that takes one point to another, and turns everything about it. */
  void set(double fromX, double fromY, double toX, double toY, double turn) {
    this.fromX = fromX;
    this.fromY = fromY;
    this.toX = toX;
    this.toY = toY;
    this.turn = turn;
    cos = Elementary.cos(turn);
    sin = Elementary.sin(turn);
  }

  /** In radians, anticlockwise. */
  public double turn() {
    return turn;
  }

  /** How far the point that it turns about is moved. */
  public double shift() {
    return Math.sqrt((toX - fromX) * (toX - fromX) + (toY - fromY) * (toY - fromY));
  }

  /** The new x of a point. */
  double newX(double x, double y) {
    return toX + cos * (x - fromX) - sin * (y - fromY);
  }

  /** The new y of a point. */
  double newY(double x, double y) {
    return toY + sin * (x - fromX) + cos * (y - fromY);
  }

  /** Moves the point whose x stands at an index, with its y next. */
  public void applyToPoint(double[] values, int x) {
    applyToPoint(values, x, x + 1);
  }

  private void applyToPoint(double[] values, int x, int y) {
    double oldX = values[x];
    values[x] = newX(oldX, values[y]);
    values[y] = newY(oldX, values[y]);
  }

  /** Rewrites a robot's state in the new frame. */
  public void apply(double[] state) {
    applyToPoint(state, position[0], position[1]);
    for (WorldStates.Angle angle : angles) {
      state[angle.index()] += angle.perRadian() * turn;
    }
    for (WorldStates.Vector vector : vectors) {
      double c = Elementary.cos(vector.share() * turn);
      double s = Elementary.sin(vector.share() * turn);
      double x = state[vector.x()];
      state[vector.x()] = c * x - s * state[vector.y()];
      state[vector.y()] = s * x + c * state[vector.y()];
    }
  }
}
