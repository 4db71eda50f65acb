package sidestep.app.internal.scenario;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import sidestep.bridge.internal.board.Board;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;

/**
 * One device of a robot, not yet opened.
 *
 * @param table the table that describes it, such as "imu"
 * @param readings the names of what it reads
 * @param leastPatienceNanos how long it may be silent when all is well, if that is unusually long
 * @param emulate puts its emulator on a board, looking at or moving a body
 */
public record Fitting(
    String table,
    List<String> readings,
    long leastPatienceNanos,
    Function<Board, Driver> open,
    BiConsumer<EmulatedBoard, Body> emulate) {}
