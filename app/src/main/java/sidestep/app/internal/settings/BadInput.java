package sidestep.app.internal.settings;

/** A mistake in a file or an argument. The message says where, what, and what to do. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInput(String message) {
    super(message);
  }

  public BadInput(String message, Throwable cause) {
    super(message, cause);
  }
}
