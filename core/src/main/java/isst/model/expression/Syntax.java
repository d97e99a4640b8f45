package isst.model.expression;

import java.util.List;

/**
 * A parsed piece of a formula.
 *
 * @param offset where errors about it point
 */
record Syntax(Kind kind, String text, int offset, List<Syntax> operands) {
  enum Kind {
    NUMBER,
    NAME,
    /** An array's name, and one index. */
    ELEMENT,
    CALL,
    NEGATION,
    /** A first operand and then links, applied from the left. Flat, so that it may be long. */
    CHAIN,
    /** A binary operator and its right operand. */
    LINK
  }

  Syntax operand(int index) {
    return operands.get(index);
  }

  /** Whether this is a sum or a product over an index. */
  boolean isLoop() {
    return kind == Kind.CALL && (text.equals("sum") || text.equals("prod"));
  }
}
