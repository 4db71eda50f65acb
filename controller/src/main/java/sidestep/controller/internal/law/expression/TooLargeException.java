package sidestep.controller.internal.law.expression;

/** The equations, once differentiated, need more operations than a kernel can hold. */
public final class TooLargeException extends RuntimeException {
  /** The most operations in one kernel. */
  public static final int LIMIT = 150_000;

  private static final long serialVersionUID = 1;

  public TooLargeException() {
    super("the equations and their derivatives need over " + LIMIT + " operations a step");
  }
}
