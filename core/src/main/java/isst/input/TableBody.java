package isst.input;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The cells under a file's heading. An empty row among them is kept, so that no row moves up. */
final class TableBody {
  private final String file;
  private final CsvLayout layout;
  private final List<CellBuffer> columns;

  /** The line on which each row starts. After the rows come empty ones that may end the file. */
  private int[] lines = new int[16];

  private int rows;
  private int emptyRows;

  private TableBody(String file, CsvLayout layout) {
    this.file = file;
    this.layout = layout;
    columns = Stream.generate(CellBuffer::new).limit(layout.header().width()).toList();
  }

  /** Reads the rows of data, of which there must be at least one. */
  static TableBody read(String file, String text, CsvLayout layout) {
    TableBody body = new TableBody(file, layout);
    RowReader.readAll(
        file,
        text,
        layout.firstRows().delimiter(),
        row -> {
          body.add(row);
          return true;
        });
    if (body.rows == 0) {
      throw CsvLayout.noHeader(file);
    }
    return body;
  }

  int rows() {
    return rows;
  }

  int line(int row) {
    return lines[row];
  }

  CellBuffer column(int index) {
    return columns.get(index);
  }

  private void add(CsvRow row) {
    if (row.line() <= layout.heading().end() || Comments.isComment(file, row, layout)) {
      return;
    }
    // In a table of one column, pandas writes a missing value as "", so that is a row even if last.
    boolean isEmpty =
        row.width() == 0 && !(columns.size() == 1 && row.text().strip().equals("\"\""));
    if (isEmpty && columns.size() > Math.max(1, row.cells().size())) {
      return;
    } else if (!isEmpty && !row.fits(layout.header())) {
      throw misfit(row);
    }
    if (rows + emptyRows == lines.length) {
      lines = Arrays.copyOf(lines, 2 * lines.length);
    }
    lines[rows + emptyRows] = row.line();
    if (isEmpty) {
      emptyRows++;
      return;
    }
    for (int k = 0; k < columns.size(); k++) {
      for (int gap = 0; gap < emptyRows; gap++) {
        columns.get(k).add("");
      }
      columns.get(k).add(row.cell(k));
    }
    rows += emptyRows + 1;
    emptyRows = 0;
  }

  private InputException misfit(CsvRow row) {
    CsvRow header = layout.header();
    boolean isShort = row.cells().size() < header.width();
    String advice;
    if (!row.hasNumber() && layout.score() > 0) {
      advice = "If this line is a note, begin it with '# '.";
    } else if (!isShort && rows == 0) {
      advice =
          "Give every column a name, row names too, and quote a cell that holds the delimiter.";
    } else if (layout.firstRows().isSpaced()) {
      advice = "Write NA for a missing value, and put text that has spaces in double quotes.";
    } else {
      advice =
          isShort
              ? "Write NA for a missing value, or begin a note with '# '."
              : "Put a cell that holds the delimiter in double quotes.";
    }
    return InputException.at(
        file,
        row.line(),
        "expected %d cells, as in the header on line %d, but found %d. %s"
            .formatted(header.width(), header.line(), row.cells().size(), advice));
  }
}
