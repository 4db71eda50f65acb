package sidestep.app.internal.store.disk;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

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
  private final @Nullable String taken;

  public StoreException(Kind kind, String message) {
    this(kind, message, null);
  }

  private StoreException(Kind kind, String message, @Nullable String taken) {
    super(message);
    this.kind = kind;
    this.taken = taken;
  }

  /** {@code what} is the kind of thing, such as "place". */
  public static StoreException taken(String what, String name) {
    return new StoreException(
        Kind.CONFLICT,
        "there is a %s called \"%s\" already; choose another name, or add \"replace\": true"
            .formatted(what, name),
        name);
  }

  public Kind kind() {
    return kind;
  }

  /** The stored name that is in the way, if that is what is wrong. */
  public Optional<String> taken() {
    return Optional.ofNullable(taken);
  }
}
