package isst.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A row of a CSV file, with white space stripped from its cells.
 *
 * @param line the line of the file on which the row starts, counted from 1
 */
record CsvRow(int line, List<String> cells) {
  /** Passes on each row that is not blank, until the reader returns false. */
  static void readAll(String file, String text, char delimiter, Predicate<CsvRow> reader) {
    CSVFormat format =
        CSVFormat.EXCEL.builder().setDelimiter(delimiter).setIgnoreSurroundingSpaces(true).build();
    int line = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (Iterator<CSVRecord> records = parser.iterator(); records.hasNext(); ) {
        List<String> cells = Arrays.asList(records.next().values());
        cells.replaceAll(CsvRow::strip);
        CsvRow row = new CsvRow(line, cells);
        if (row.width() > 0 && !reader.test(row)) {
          return;
        }
        line = (int) parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          file + ":" + line + ": a quoted cell is not closed, or has text after its last quote.",
          e);
    }
  }

  private static String strip(String cell) {
    return cell.replace('\u00A0', ' ').replace('\u202F', ' ').replace("\u200B", "").strip();
  }

  /** Returns a cell, which is empty if the row ends before it. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The number of cells up to the last that is not empty. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }
}
