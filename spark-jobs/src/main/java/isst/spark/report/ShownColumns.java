package isst.spark.report;

import isst.model.Observable;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Collects what the report needs of a CSV file, as its bytes go by. That is all of it, except that
 * the draws keep only the first few elements of each large array.
 */
public final class ShownColumns extends OutputStream {
  private static final int SHOWN_ELEMENTS = 3;

  private final Set<String> arrays;
  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private final ByteArrayOutputStream heading = new ByteArrayOutputStream();
  private final Map<String, Integer> elementsSeen = new HashMap<>();
  private final BitSet dropped = new BitSet();
  private boolean inHeader = true;
  private boolean quoted;
  private int column;

  /** Starts on a file, given the names of the run's large arrays. */
  public ShownColumns(String file, Set<String> largeArrays) {
    arrays = file.equals(Report.DRAWS) ? largeArrays : Set.of();
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (arrays.isEmpty()) {
      kept.write(bytes, offset, length);
      return;
    }
    for (int i = offset; i < offset + length; i++) {
      write(bytes[i]);
    }
  }

  @Override
  public void write(int next) {
    quoted ^= next == '"';
    boolean endsRow = next == '\n' && !quoted;
    boolean endsCell = endsRow || (next == ',' && !quoted);
    if (inHeader && endsCell) {
      endHeading();
    }
    // A comma belongs to the cell after it. The first cell is always kept.
    column = endsRow ? 0 : column + (endsCell ? 1 : 0);
    if (inHeader && !endsRow) {
      heading.write(next);
    } else if (!dropped.get(column)) {
      kept.write(next);
    }
    inHeader &= !endsRow;
  }

  private void endHeading() {
    String name = heading.toString(StandardCharsets.UTF_8).replaceFirst("^,", "").strip();
    String array = Observable.arrayOf(name);
    if (arrays.contains(array)
        && !array.equals(name)
        && elementsSeen.merge(array, 1, Integer::sum) > SHOWN_ELEMENTS) {
      dropped.set(column);
    } else {
      kept.writeBytes(heading.toByteArray());
    }
    heading.reset();
  }

  /** Returns what has been kept. */
  public byte[] bytes() {
    return kept.toByteArray();
  }
}
