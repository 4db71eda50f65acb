package sidestep.app.internal.realtime;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.estimate.PoseVerdict;

/** A pose on its way to the control thread, and then what became of it. */
public final class PostedPose {
  private final double[] fix;
  private final long trueNanos;

  // The control thread writes these before the verdict, which publishes them.
  private double shift;
  private double turn;
  private long row;

  private volatile @Nullable PoseVerdict verdict;
  private volatile boolean dropped;

  /** The pose was true at that reading of {@link System#nanoTime}. */
  public PostedPose(double[] fix, long trueNanos) {
    this.fix = Arrays.copyOf(fix, PoseFix.SIZE);
    this.trueNanos = trueNanos;
  }

  /** Empty until the loop has judged it. */
  public Optional<PoseVerdict> verdict() {
    return Optional.ofNullable(verdict);
  }

  /** Whether it was taken out of the queue, so that the loop will never see it. */
  public boolean isDropped() {
    return dropped;
  }

  /** How far it moved the estimate, if it was used. */
  public double shift() {
    return shift;
  }

  /** How far it turned the estimate, in radians, if it was used. */
  public double turn() {
    return turn;
  }

  /** The number of the first row that shows its effect, once it has a verdict. */
  public long row() {
    return row;
  }

  long trueNanos() {
    return trueNanos;
  }

  void copyTo(double[] target, long nowNanos) {
    System.arraycopy(fix, 0, target, 0, target.length);
    target[PoseFix.AGE] = (nowNanos - trueNanos) / 1e9;
  }

  /** Its delay and its stated errors are all that tell one source from another. */
  boolean statesSameErrorsAs(PostedPose other) {
    return fix[PoseFix.POSITION_ERROR] == other.fix[PoseFix.POSITION_ERROR]
        && fix[PoseFix.HEADING_ERROR] == other.fix[PoseFix.HEADING_ERROR]
        && Double.isNaN(fix[PoseFix.HEADING]) == Double.isNaN(other.fix[PoseFix.HEADING]);
  }

  void settle(PoseVerdict judged, FrameChange correction, long firstRow) {
    shift = correction.shift();
    turn = correction.turn();
    row = firstRow;
    verdict = judged;
  }

  void drop() {
    dropped = true;
  }
}
