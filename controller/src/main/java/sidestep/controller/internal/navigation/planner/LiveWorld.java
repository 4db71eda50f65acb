package sidestep.controller.internal.navigation.planner;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.LiveField;
import sidestep.controller.internal.perception.world.World;
import sidestep.controller.internal.perception.zone.Zones;

/** One run's newest world and its zones. Control thread only; allocates nothing. */
public final class LiveWorld {
  private final World first;
  private final LiveField.@Nullable Slot room;
  private final @Nullable PathValidator validator;
  private Zones lasting;

  /** The parameters are the run's, whose kernels then read this world. */
  public LiveWorld(Course course, double[] parameters) {
    Task task = course.task();
    first = task.world();
    lasting = first.zones();
    room = task.room().map(field -> field.reading(parameters)).orElse(null);
    validator =
        task.live().isEmpty() ? null : new PathValidator(task, course.avoidance(), parameters);
  }

  /** Null for a robot with no lidar. */
  public @Nullable PathValidator validator() {
    return validator;
  }

  /** Under the files' zones, and not those {@linkplain #zones in force}. */
  public World world() {
    return validator == null ? first : validator.world();
  }

  /** The field that the cost reads, if there is one. It allocates, so it is for before the run. */
  public Optional<Supplier<DistanceField>> room() {
    return Optional.ofNullable(room).map(slot -> slot::get);
  }

  public Zones zones() {
    return room == null ? lasting : room.zones();
  }

  /** The zones without any bay that the present goal has opened. */
  public Zones lastingZones() {
    return lasting;
  }

  public void rezone(Zones zones) {
    lasting = zones;
    closeBay();
  }

  /** Takes the zones of one goal, which are the lasting ones and perhaps a bay. */
  public void enter(Zones zones) {
    if (room != null) {
      room.set(zones);
    }
    if (validator != null) {
      validator.open(zones);
    }
  }

  public void closeBay() {
    enter(lasting);
  }
}
