package sidestep.app.internal.job;

import com.google.gson.JsonObject;
import java.util.Optional;
import java.util.function.Supplier;
import sidestep.controller.internal.navigation.navigator.Outcome;

/**
 * A job with a lesser one before it and another after, each of which is there only if it is needed.
 */
final class Sequence implements Job {
  private final Job main;
  private final Supplier<Optional<Job>> after;
  private Job current;
  private boolean isOver;

  /** {@code after} is asked when the main job has succeeded. */
  Sequence(Optional<Job> before, Job main, Supplier<Optional<Job>> after) {
    this.main = main;
    this.after = after;
    current = before.orElse(main);
  }

  @Override
  public Optional<Ending> step(Situation now) {
    Optional<Ending> ending = current.step(now);
    if (ending.filter(each -> each.outcome() == Outcome.ARRIVED).isEmpty() || isOver) {
      return ending;
    }
    isOver = current.equals(main);
    Optional<Job> next = isOver ? after.get() : Optional.of(main);
    current = next.orElse(current);
    return next.isPresent() ? step(now) : ending;
  }

  @Override
  public void suspend() {
    current.suspend();
  }

  @Override
  public void report(JsonObject json) {
    JsonObject own = new JsonObject();
    current.report(own);
    main.report(json);
    json.add("doing", own.get("doing"));
  }
}
