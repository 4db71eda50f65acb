package sidestep.app.internal.mission;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.Operator;
import sidestep.controller.internal.navigation.navigator.RouteRequest;
import sidestep.controller.internal.navigation.planner.Route;

/**
 * An emulated robot's clock, which counts what is allocated while the loop waits. That is when the
 * ports are polled, which in a real run is the work of other threads.
 */
final class OtherThreads implements Clock {
  static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** More of their work, which is done after each wait. */
  Runnable work = () -> {};

  long bytes;
  private final Clock robot;

  OtherThreads(Clock robot) {
    this.robot = robot;
  }

  @Override
  public long nanos() {
    return robot.nanos();
  }

  @Override
  public void waitUntil(long deadline) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    robot.waitUntil(deadline);
    work.run();
    bytes += THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  /** Plans the loop's routes, which is also their work. */
  Operator planner() {
    return new Operator() {
      @Override
      public Route route(RouteRequest request) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        Route route = request.plan();
        bytes += THREADS.getCurrentThreadAllocatedBytes() - before;
        return route;
      }
    };
  }
}
