package isst.model.expression;

import isst.input.InputException;
import isst.model.graph.TooLarge;

/**
 * The text of a formula.
 *
 * @param label where it came from, for messages, such as "run.conf:7: system.energy"
 */
public record Formula(String label, String text) {
  private static final int CONTEXT = 40;

  /** Returns an error that quotes the text around an offset, with a caret under the offset. */
  InputException error(int offset, String reason) {
    return new InputException(describe(offset, reason));
  }

  /** Adds this formula and an offset as the error's location, unless it already has one. */
  TooLarge locate(TooLarge error, int offset) {
    return error.located(reason -> describe(offset, reason));
  }

  private String describe(int offset, String reason) {
    int lineStart = text.lastIndexOf('\n', offset - 1) + 1;
    int newline = text.indexOf('\n', offset);
    int lineEnd = newline < 0 ? text.length() : newline;
    int from = Math.max(lineStart, offset - CONTEXT);
    int to = Math.min(lineEnd, offset + CONTEXT);
    String before = (from > lineStart ? "..." : "") + text.substring(from, offset);
    String shown = before + text.substring(offset, to) + (to < lineEnd ? "..." : "");
    long line = 1 + text.chars().limit(offset).filter(c -> c == '\n').count();
    String place =
        (text.contains("\n") ? "line " + line + ", " : "") + "column " + (offset - lineStart + 1);
    String picture = shown.replaceAll("\\p{Cc}", " ") + "\n    " + " ".repeat(before.length());
    return label + ": " + place + ": " + reason + "\n    " + picture + "^";
  }
}
