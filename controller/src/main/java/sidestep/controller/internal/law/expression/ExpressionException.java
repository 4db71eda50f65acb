package sidestep.controller.internal.law.expression;

import java.util.Optional;

/** Text that is not an expression. The message says what is wrong and what to write. */
public final class ExpressionException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String unknownName;

  ExpressionException(String message) {
    this(message, "");
  }

  ExpressionException(String message, String unknownName) {
    super(message);
    this.unknownName = unknownName;
  }

  /** The name that was not found, for a caller that can suggest another. */
  public Optional<String> unknownName() {
    return unknownName.isEmpty() ? Optional.empty() : Optional.of(unknownName);
  }
}
