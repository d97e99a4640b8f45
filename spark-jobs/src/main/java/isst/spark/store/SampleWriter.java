package isst.spark.store;

import static java.util.Objects.requireNonNull;

import isst.spark.config.Job;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes samples as Parquet, one row each. */
final class SampleWriter implements Closeable {
  private final ParquetWriter<Row> writer;

  private record Row(int walker, long step, double[] sample) {}

  SampleWriter(Folder folder, String file, Job job, SampleColumns all, int point)
      throws IOException {
    writer = ParquetFiles.writer(() -> folder.create(file, false), new Columns(job, all, point));
  }

  void write(int walker, long step, double[] sample) throws IOException {
    writer.write(new Row(walker, step, sample));
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  private static final class Columns extends WriteSupport<Row> {
    private static final int ABSENT = -1;

    private final int[] rows;
    private final List<Consumer<RecordConsumer>> labels = new ArrayList<>();
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    Columns(Job job, SampleColumns all, int point) {
      Map<String, Integer> columns = SampleColumns.of(job.experiment(point).sumIndex());
      rows = all.values().stream().mapToInt(name -> columns.getOrDefault(name, ABSENT)).toArray();
      Types.MessageTypeBuilder message = Types.buildMessage();
      message.required(PrimitiveTypeName.INT32).named("walker");
      message.required(PrimitiveTypeName.INT64).named("step");
      for (String name : all.values()) {
        Repetition repetition =
            all.partial().contains(name) ? Repetition.OPTIONAL : Repetition.REQUIRED;
        message.primitive(PrimitiveTypeName.DOUBLE, repetition).named(name);
      }
      for (int k = 0; k < job.sweptKeys().size(); k++) {
        String label = job.labels(point).get(k);
        if (!all.textKeys().contains(job.sweptKeys().get(k))) {
          double number = Double.parseDouble(label);
          message.required(PrimitiveTypeName.DOUBLE).named(job.sweptKeys().get(k));
          labels.add(out -> out.addDouble(number));
        } else {
          Binary text = Binary.fromString(label);
          message
              .required(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(job.sweptKeys().get(k));
          labels.add(out -> out.addBinary(text));
        }
      }
      schema = message.named("sample");
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has only this form.
    public WriteContext init(Configuration configuration) {
      return new WriteContext(schema, Map.of("isst.format", Integer.toString(Envelope.FORMAT)));
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(Row row) {
      RecordConsumer out = requireNonNull(consumer);
      out.startMessage();
      for (int field = 0; field < schema.getFieldCount(); field++) {
        if (field >= 2 && field - 2 < rows.length && rows[field - 2] == ABSENT) {
          continue;
        }
        out.startField(schema.getFieldName(field), field);
        if (field == 0) {
          out.addInteger(row.walker);
        } else if (field == 1) {
          out.addLong(row.step);
        } else if (field - 2 < rows.length) {
          out.addDouble(row.sample[rows[field - 2]]);
        } else {
          labels.get(field - 2 - rows.length).accept(out);
        }
        out.endField(schema.getFieldName(field), field);
      }
      out.endMessage();
    }
  }
}
