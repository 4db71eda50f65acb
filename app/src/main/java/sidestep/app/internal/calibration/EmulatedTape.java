package sidestep.app.internal.calibration;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.perception.world.Transform;

/** Marks the floor beside an emulated body, and reads a tape to the nearest millimetre. */
public final class EmulatedTape implements Question.Answerer {
  private final WheeledBody body;
  private final double ahead;
  private final double left;
  private final Map<Integer, Transform> marks = new HashMap<>();

  /** It marks below the point that is this far ahead and left of the middle of the axle. */
  public EmulatedTape(WheeledBody body, double ahead, double left) {
    this.body = body;
    this.ahead = ahead;
    this.left = left;
  }

  @Override
  public Optional<String> answer(Question question) {
    question.mark().ifPresent(mark -> marks.put(mark, markedPoint()));
    return Optional.of(question.span().map(this::read).orElse(""));
  }

  private Transform markedPoint() {
    double[] pose = body.pose();
    return new Transform(pose[0], pose[1], pose[2]).then(ahead, left, 0);
  }

  private String read(Question.Span span) {
    Transform from = requireNonNull(marks.get(span.from()));
    Transform to = requireNonNull(marks.get(span.to()));
    return Math.round(1000 * from.distance(to)) + " mm";
  }
}
