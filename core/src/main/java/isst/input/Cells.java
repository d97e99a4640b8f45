package isst.input;

import java.util.Set;
import java.util.regex.Pattern;

/** Tells numbers, words and text that resembles a quantity apart. */
final class Cells {
  /** These are matched in this case only, because "Na" and "Nan" are names. */
  private static final Set<String> MISSING_LABELS = Set.of("", "NA", "NaN", "nan", "#N/A", "<NA>");

  /**
   * The start of a quantity: a digit with only signs or a currency before it, a date that begins
   * with its month, or an infinity. A leading # makes a label, as in "#3".
   */
  private static final Pattern QUANTITY =
      Pattern.compile(
          "(\\p{Lu}{1,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD)?[^\\p{L}\\p{N}#]*+\\p{N}"
              + "|(?i:((mon|tue|wed|thu|fri|sat|sun)[a-z]*+,? )?"
              + "(\\d|(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
              + "|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?)[-./ ]++\\d)"
              + "|[-+]?inf(inity)?$)");

  private Cells() {}

  /** Whether a cell in a column of text has no value. */
  static boolean isMissingLabel(String cell) {
    return MISSING_LABELS.contains(cell);
  }

  /** Whether a cell is neither a number nor a mark for a missing one. */
  static boolean isText(String cell) {
    return !Decimal.isNumber(cell) && !Decimal.isMissing(cell);
  }

  /** Whether a cell is a number, or text that may have been meant as one. */
  static boolean isQuantity(String cell) {
    return QUANTITY.matcher(cell).lookingAt();
  }

  /** Returns the kind of a column with these cells. */
  static Column.Kind kindOf(Iterable<String> cells) {
    int numbers = 0;
    int texts = 0;
    boolean hasQuantity = false;
    for (String cell : cells) {
      if (Decimal.isNumber(cell)) {
        numbers++;
      } else if (!Decimal.isMissing(cell)) {
        texts++;
        hasQuantity = hasQuantity || isQuantity(cell);
      }
    }
    if (numbers >= texts) {
      return Column.Kind.NUMBERS;
    }
    return hasQuantity || numbers > 0 ? Column.Kind.NUMBER_LIKE_LABELS : Column.Kind.LABELS;
  }
}
