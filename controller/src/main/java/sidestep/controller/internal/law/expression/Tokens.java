package sidestep.controller.internal.law.expression;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of an expression, read one at a time. */
final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)"
              + "|(?<name>[\\p{L}_][\\p{L}\\p{N}_]*)|<=|>=|==|!=|\\*\\*|&&|\\|\\||[^\\s\\h]");

  private final String text;
  private final Matcher matcher;
  private boolean more;
  private int consumed;

  Tokens(String text) {
    // Text pasted from a paper has a true minus sign.
    this.text = text.replace('−', '-');
    this.matcher = TOKEN.matcher(this.text);
    this.more = matcher.find();
  }

  /** The next token, or the empty string at the end. */
  String peek() {
    return more ? matcher.group() : "";
  }

  boolean atNumber() {
    return more && matcher.group("number") != null;
  }

  boolean atName() {
    return more && matcher.group("name") != null;
  }

  String take() {
    String token = peek();
    consumed = position();
    consumed += token.length();
    more = more && matcher.find();
    return token;
  }

  boolean accept(String token) {
    boolean found = peek().equals(token);
    if (found) {
      take();
    }
    return found;
  }

  int position() {
    return more ? matcher.start() : text.length();
  }

  /** The text from a position to the end of the last token taken. */
  String since(int start) {
    return text.substring(start, consumed);
  }

  ExpressionException unexpected(String wanted) {
    String found = more ? "has \"" + peek() + "\" at column " + (position() + 1) : "ends";
    String remedy =
        switch (peek()) {
          case "**" -> "; write ^ for a power";
          case "&&", "&" -> "; write \"and\"";
          case "||", "|" -> "; write \"or\"";
          case "!" -> "; write \"not\"";
          case "=", "==", "!=" -> "; compare with < <= > or >=";
          case "," -> "; a decimal is written with a point, as in 0.5";
          case "×", "·" -> "; write * to multiply";
          default -> atName() || atNumber() || peek().equals("(") ? "; write * to multiply" : "";
        };
    return new ExpressionException(found + " where " + wanted + " should be" + remedy);
  }
}
