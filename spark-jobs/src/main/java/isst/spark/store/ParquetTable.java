package isst.spark.store;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.io.NumberOutput;
import isst.input.CellTable;
import isst.input.InputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads a user's Parquet file as cells. Columns of lists, maps and structures are left out. */
final class ParquetTable {
  /** The Julian day of 1 January 1970, from which Spark's 96-bit times count. */
  private static final long JULIAN_EPOCH = 2_440_588;

  private final ParquetFileReader reader;
  private final String file;
  private final MessageType schema;

  /** Whether errors name this file. Those of a staged DataFrame depend on its partitions. */
  private final boolean isUsers;

  private @Nullable RecordReader<Group> records;
  private long leftInRowGroup;
  private long rowsRead;

  private ParquetTable(ParquetFileReader reader, String file) {
    this.reader = reader;
    this.file = file;
    isUsers = !file.contains(Staging.PREFIX);
    schema =
        new MessageType(
            "table",
            reader.getFileMetaData().getSchema().getFields().stream()
                .filter(
                    field -> field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED))
                .toList());
    reader.setRequestedSchema(schema);
  }

  static Stream<CellTable> pieces(Folder table, TablePart part) {
    String file = table.describe(part.name());
    try {
      ParquetTable own =
          new ParquetTable(
              ParquetFileReader.open(
                  new ParquetFiles.Input(table, part.name()),
                  HadoopReadOptions.builder(new Configuration(false)).build()),
              file);
      return Stream.iterate(
              own.nextPiece(), piece -> !piece.rows().isEmpty(), last -> own.nextPiece())
          .onClose(own::close);
    } catch (IOException | RuntimeException e) {
      throw e instanceof InputException known ? known : TablePart.unreadable(file, e);
    }
  }

  private CellTable nextPiece() {
    List<CellTable.Row> rows = new ArrayList<>();
    try {
      while (rows.size() < TablePart.ROWS_IN_PIECE && hasRow()) {
        Group row = requireNonNull(records).read();
        leftInRowGroup--;
        rowsRead++;
        rows.add(
            new CellTable.Row(
                isUsers ? file + ", row " + rowsRead : "",
                IntStream.range(0, schema.getFieldCount()).mapToObj(k -> cell(row, k)).toList()));
      }
    } catch (IOException | RuntimeException e) {
      throw TablePart.unreadable(file, e);
    }
    return new CellTable(schema.getFields().stream().map(Type::getName).toList(), rows);
  }

  private boolean hasRow() throws IOException {
    while (leftInRowGroup == 0) {
      PageReadStore pages = reader.readNextRowGroup();
      if (pages == null) {
        return false;
      }
      leftInRowGroup = pages.getRowCount();
      records =
          new ColumnIOFactory()
              .getColumnIO(schema)
              .getRecordReader(pages, new GroupRecordConverter(schema));
    }
    return true;
  }

  private String cell(Group row, int k) {
    if (row.getFieldRepetitionCount(k) == 0) {
      return "";
    }
    PrimitiveType type = schema.getType(k).asPrimitiveType();
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> row.getBoolean(k, 0) ? "1" : "0";
      case FLOAT -> number(row.getFloat(k, 0));
      case DOUBLE -> number(row.getDouble(k, 0));
      case INT32 ->
          integer(
              isUnsigned(meaning)
                  ? Integer.toUnsignedLong(row.getInteger(k, 0))
                  : row.getInteger(k, 0),
              meaning);
      case INT64 ->
          isUnsigned(meaning)
              ? Long.toUnsignedString(row.getLong(k, 0))
              : integer(row.getLong(k, 0), meaning);
      case INT96 -> time(row.getInt96(k, 0).toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          meaning instanceof DecimalLogicalTypeAnnotation decimal
              ? new BigDecimal(new BigInteger(row.getBinary(k, 0).getBytes()), decimal.getScale())
                  .toPlainString()
              : row.getBinary(k, 0).toStringUsingUTF8();
    };
  }

  private static boolean isUnsigned(@Nullable LogicalTypeAnnotation meaning) {
    return meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
  }

  /** A whole number has no point, so that a key is the same whether its column has gaps or not. */
  private static String number(double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : NumberOutput.toString(value, true);
  }

  /** Dates and times become text, which a formula refuses, since their unit is not evident. */
  private static String integer(long value, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(value, decimal.getScale()).toPlainString();
    } else if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      return Instant.EPOCH.plus(value, ChronoUnit.valueOf(time.getUnit().name())).toString();
    }
    return meaning instanceof DateLogicalTypeAnnotation
        ? LocalDate.ofEpochDay(value).toString()
        : Long.toString(value);
  }

  private static String time(ByteBuffer nanosAndDay) {
    return Instant.EPOCH
        .plusNanos(nanosAndDay.getLong())
        .plus(nanosAndDay.getInt() - JULIAN_EPOCH, ChronoUnit.DAYS)
        .toString();
  }

  private void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw TablePart.unreadable(file, e);
    }
  }
}
