package sidestep.app.internal.loop;

/**
 * How well a computer kept time in a run. {@code scheduling} says in words how the thread was set
 * up.
 */
public record Timings(
    Meters meters, long missedTicks, long allocatedBytes, long collections, String scheduling) {}
