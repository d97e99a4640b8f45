package isst.spark.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.List;
import java.util.regex.Pattern;

/** Builds the text of a CSV file. */
public final class CsvText {
  /** What a spreadsheet would run as a formula. */
  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[-+=@\t\r].*");

  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\"\n\r\t]");

  private final StringBuilder text = new StringBuilder();

  /** Adds a row of numbers and texts. */
  public CsvText row(List<?> cells) {
    return row(cells, List.of());
  }

  /** Adds a row that is given in two parts. */
  CsvText row(List<?> cells, List<?> more) {
    for (int i = 0; i < cells.size() + more.size(); i++) {
      text.append(i == 0 ? "" : ",")
          .append(cell(i < cells.size() ? cells.get(i) : more.get(i - cells.size())));
    }
    text.append('\n');
    return this;
  }

  private static String cell(Object value) {
    if (value instanceof Double number) {
      // The shortest digits that read back exactly. Double.toString's differ between JDKs.
      return NumberOutput.toString(number + 0.0, true);
    }
    String text = value.toString();
    if (FORMULA.matcher(text).matches() && !NUMBER.matcher(text).matches()) {
      text = "'" + text;
    }
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
