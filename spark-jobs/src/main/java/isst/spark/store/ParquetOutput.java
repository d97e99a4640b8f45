package isst.spark.store;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes a table of results as Parquet, a row at a time. */
public final class ParquetOutput implements Closeable {
  private final ParquetWriter<@Nullable Object[]> writer;

  /**
   * Begins a file on a stream, which stays open.
   *
   * @param columns the class of each column's cells: Double, Long, Boolean or String
   */
  public ParquetOutput(OutputStream out, Map<String, Class<?>> columns) throws IOException {
    List<Type> fields =
        columns.entrySet().stream()
            .map(column -> field(column.getKey(), column.getValue()))
            .toList();
    writer =
        ParquetFiles.writer(
            () -> new FSDataOutputStream(CloseShieldOutputStream.wrap(out), null),
            new Cells(new MessageType("table", fields)));
  }

  private static Type field(String name, Class<?> cells) {
    if (cells == String.class) {
      return Types.optional(PrimitiveTypeName.BINARY)
          .as(LogicalTypeAnnotation.stringType())
          .named(name);
    }
    PrimitiveTypeName number =
        cells == Long.class ? PrimitiveTypeName.INT64 : PrimitiveTypeName.DOUBLE;
    return Types.optional(cells == Boolean.class ? PrimitiveTypeName.BOOLEAN : number).named(name);
  }

  /** Adds a row, in which an absent cell is null. */
  public void add(@Nullable Object[] row) throws IOException {
    writer.write(row);
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  private static final class Cells extends WriteSupport<@Nullable Object[]> {
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    Cells(MessageType schema) {
      this.schema = schema;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has only this form.
    public WriteContext init(Configuration configuration) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(@Nullable Object[] row) {
      RecordConsumer out = requireNonNull(consumer);
      out.startMessage();
      for (int field = 0; field < row.length; field++) {
        Object cell = row[field];
        if (cell != null) {
          out.startField(schema.getFieldName(field), field);
          add(cell, out);
          out.endField(schema.getFieldName(field), field);
        }
      }
      out.endMessage();
    }

    private static void add(Object cell, RecordConsumer out) {
      if (cell instanceof Double number) {
        out.addDouble(number);
      } else if (cell instanceof Long count) {
        out.addLong(count);
      } else if (cell instanceof Boolean truth) {
        out.addBoolean(truth);
      } else {
        out.addBinary(Binary.fromString(cell.toString()));
      }
    }
  }
}
