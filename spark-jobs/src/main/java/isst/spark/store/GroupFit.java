package isst.spark.store;

import isst.diagnostics.Verdict;
import isst.input.Binary;
import isst.results.RunResults;
import isst.results.Table;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** All that is kept of one group's fit: the tables that hold its answers, or why it failed. */
public record GroupFit(List<Table> tables, boolean hasEvidence) implements Binary.Writable {
  public static final String DIAGNOSTICS = "diagnostics";
  public static final String WARNINGS = "warnings";
  public static final String ERROR = "error";

  /** Where the fit of the group with an index is stored. */
  public record Stored(int group, Records.Place place) implements Binary.Writable {
    @Override
    public void write(DataOutput out) throws IOException {
      out.writeInt(group);
      place.write(out);
    }

    /** Reads what {@link #write} wrote. */
    public static Stored read(ByteBuffer in) {
      return new Stored(in.getInt(), Records.Place.read(in));
    }
  }

  /** Keeps the answers of a finished fit. */
  public static GroupFit of(RunResults results) {
    List<List<Object>> warnings =
        results.findings().warnings().stream()
            .map(each -> List.<Object>of(each.diagnostic().code().id(), each.message()))
            .toList();
    return new GroupFit(
        Stream.concat(
                results.answers().stream(),
                Stream.of(new Table(WARNINGS, List.of("code", "message"), warnings)))
            .toList(),
        results.findings().logEvidence().isPresent());
  }

  /** Returns the fit of a group that could not be fitted. */
  public static GroupFit failed(String reason) {
    String doubtful = Verdict.DOUBTFUL.id();
    return new GroupFit(
        List.of(
            new Table(
                DIAGNOSTICS,
                List.of("averages_verdict", "log_z_verdict", ERROR),
                List.of(List.of(doubtful, doubtful, reason)))),
        false);
  }

  /** Returns one of the tables, if the group has it. */
  public Optional<Table> table(String name) {
    return tables.stream().filter(table -> table.name().equals(name)).findFirst();
  }

  /** Returns the cells of a column. There are none if the group has no such table or column. */
  public List<Object> column(String table, String name) {
    return table(table)
        .filter(own -> own.columns().contains(name))
        .map(own -> own.rows().stream().map(row -> row.get(own.columns().indexOf(name))).toList())
        .orElse(List.of());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(tables.size());
    for (Table table : tables) {
      Binary.writeText(out, table.name());
      Binary.writeTexts(out, table.columns());
      out.writeInt(table.rows().size());
      for (List<Object> row : table.rows()) {
        for (Object cell : row) {
          writeCell(out, cell);
        }
      }
    }
    out.writeBoolean(hasEvidence);
  }

  /** A cell follows the initial of its class. */
  private static void writeCell(DataOutput out, Object cell) throws IOException {
    if (cell instanceof Double number) {
      out.writeByte('D');
      out.writeDouble(number);
    } else if (cell instanceof Long count) {
      out.writeByte('L');
      out.writeLong(count);
    } else if (cell instanceof Boolean truth) {
      out.writeByte('B');
      out.writeBoolean(truth);
    } else {
      out.writeByte('S');
      Binary.writeText(out, cell.toString());
    }
  }

  /** Reads what {@link #write} wrote. */
  public static GroupFit read(ByteBuffer in) {
    return new GroupFit(Binary.readList(in, GroupFit::readTable), in.get() != 0);
  }

  private static Table readTable(ByteBuffer in) {
    String name = Binary.readText(in);
    List<String> columns = Binary.readList(in, Binary::readText);
    return new Table(name, columns, Binary.readList(in, bytes -> readRow(bytes, columns.size())));
  }

  private static List<Object> readRow(ByteBuffer in, int width) {
    List<Object> cells = new ArrayList<>(width);
    while (cells.size() < width) {
      cells.add(
          switch (in.get()) {
            case 'D' -> in.getDouble();
            case 'L' -> in.getLong();
            case 'B' -> in.get() != 0;
            default -> Binary.readText(in);
          });
    }
    return cells;
  }
}
