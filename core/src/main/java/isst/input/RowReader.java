package isst.input;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Splits the text of a data file into rows and cells, under one delimiter. */
final class RowReader {
  /** The delimiter that stands for any run of spaces and tabs. */
  static final char SPACES = ' ';

  private static final String BAD_QUOTE =
      "a quoted cell is not closed, or has text after its last quote.";

  private final String file;
  private final String text;
  private final char delimiter;
  private final CSVFormat format;

  /** The number of the next line, and where it starts in the text. */
  private int line = 1;

  private int offset;

  private RowReader(String file, String text, char delimiter) {
    this.file = file;
    this.text = text;
    this.delimiter = delimiter;
    format =
        CSVFormat.EXCEL.builder().setDelimiter(delimiter).setIgnoreSurroundingSpaces(true).build();
  }

  /** Passes on each row, blank ones and comments too, until the receiver returns false. */
  static void readAll(String file, String text, char delimiter, Predicate<CsvRow> receiver) {
    RowReader reader = new RowReader(file, text, delimiter);
    boolean isWanted = true;
    while (isWanted && reader.offset < text.length()) {
      isWanted =
          reader.standsAlone(reader.peek())
              ? receiver.test(reader.readLine())
              : reader.readRecords(receiver);
    }
  }

  /** Whether a line is split by itself. A stray quote in a comment must not swallow later lines. */
  private boolean standsAlone(String written) {
    return delimiter == SPACES
        || (!Comments.markerOf(written, delimiter).isEmpty() && written.contains("\""));
  }

  private CsvRow readLine() {
    String written = peek();
    String marker = Comments.markerOf(written, delimiter);
    List<String> cells;
    try {
      cells =
          delimiter == SPACES
              ? splitAtSpaces(written)
              : cellsOf(CSVParser.parse(written, format).iterator().next());
    } catch (IOException | UncheckedIOException misquoted) {
      if (marker.isEmpty()) {
        throw new InputException(file + ":" + line + ": " + BAD_QUOTE, misquoted);
      }
      cells = List.of(written.strip());
    }
    CsvRow row = new CsvRow(line, written, marker, cells);
    skipTo(line + 1);
    return row;
  }

  /** Reads up to a line that stands alone. Returns whether the receiver wants more rows. */
  private boolean readRecords(Predicate<CsvRow> receiver) {
    int first = line;
    try (StringReader rest = new StringReader(text)) {
      rest.skip(offset);
      CSVParser parser = CSVParser.parse(rest, format);
      Iterator<CSVRecord> records = parser.iterator();
      for (String written = peek(); !standsAlone(written); written = peek()) {
        if (!records.hasNext()) {
          return false;
        }
        String marker = Comments.markerOf(written, delimiter);
        if (!receiver.test(new CsvRow(line, written, marker, cellsOf(records.next())))) {
          return false;
        }
        skipTo(Math.max(line + 1, first + (int) parser.getCurrentLineNumber()));
      }
      return true;
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(file + ":" + line + ": " + BAD_QUOTE, e);
    }
  }

  private String peek() {
    return text.substring(offset, endOfLine());
  }

  private int endOfLine() {
    int end = text.indexOf('\n', offset);
    return end < 0 ? text.length() : end;
  }

  private void skipTo(int next) {
    for (; line < next; line++) {
      offset = Math.min(endOfLine() + 1, text.length());
    }
  }

  private static List<String> cellsOf(CSVRecord record) {
    List<String> cells = Arrays.asList(record.values());
    cells.replaceAll(RowReader::strip);
    return cells;
  }

  private static String strip(String cell) {
    return cell.replace('\u00A0', ' ').replace('\u202F', ' ').replace("\u200B", "").strip();
  }

  /**
   * Splits a line at runs of white space, which Commons CSV cannot do. A # or ! that stands alone
   * after a number begins a comment.
   */
  private static List<String> splitAtSpaces(String written) throws IOException {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    int at = 0;
    while (at < written.length()) {
      if (isSpace(written.charAt(at))) {
        at++;
        continue;
      }
      cell.setLength(0);
      if (written.charAt(at) == '"') {
        at = readQuoted(written, at + 1, cell);
      } else {
        while (!endsCell(written, at)) {
          cell.append(written.charAt(at++));
        }
        boolean isMarker = "#".contentEquals(cell) || "!".contentEquals(cell);
        if (isMarker && !cells.isEmpty() && !Cells.isText(cells.get(cells.size() - 1))) {
          break;
        }
      }
      cells.add(strip(cell.toString()));
    }
    return cells;
  }

  /** Reads a quoted cell and returns its end. R writes a quote in it as \", and others as "". */
  private static int readQuoted(String written, int start, StringBuilder cell) throws IOException {
    for (int at = start; at < written.length(); at++) {
      if (written.startsWith("\\\"", at) || written.startsWith("\"\"", at)) {
        at++;
      } else if (written.charAt(at) == '"') {
        if (endsCell(written, at + 1)) {
          return at + 1;
        }
        break;
      }
      cell.append(written.charAt(at));
    }
    throw new IOException(BAD_QUOTE);
  }

  /** Text that is copied from a web page has no-break spaces. */
  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || c == '\u00A0';
  }

  private static boolean endsCell(String written, int at) {
    return at == written.length() || isSpace(written.charAt(at));
  }
}
