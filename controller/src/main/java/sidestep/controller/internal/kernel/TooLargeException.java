package sidestep.controller.internal.kernel;

/** The equations, once differentiated, need more operations than a kernel can hold. */
public final class TooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  TooLargeException(int limit) {
    super("the equations and their derivatives need over " + limit + " operations a step");
  }
}
