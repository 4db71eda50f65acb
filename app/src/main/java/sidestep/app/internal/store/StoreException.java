package sidestep.app.internal.store;

/** A saved file cannot be used as asked, and has been left as it was. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What is wrong. */
  public enum Kind {
    /** Nothing has that name. */
    MISSING,
    /** Doing it would lose something, or the file cannot be read. */
    CONFLICT,
    UNWRITABLE
  }

  private final Kind kind;

  StoreException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
