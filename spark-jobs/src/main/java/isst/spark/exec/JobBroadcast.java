package isst.spark.exec;

import isst.input.Binary;
import isst.spark.config.Job;
import isst.spark.store.Folder;
import isst.spark.store.SampleColumns;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;

/**
 * What every task of a run needs. It is broadcast once.
 *
 * @param points the job, unless the run is of fits by group, whose tasks carry their own
 */
record JobBroadcast(Optional<Points> points, Folder folder) {
  private static final int MOST_KEPT = 4;

  /** By application, so that an executor reads a job's files once. */
  private static final Map<String, JobBroadcast> KEPT = new LinkedHashMap<>();

  /** A job, and the columns of its samples. */
  record Points(Job job, SampleColumns columns) implements Binary.Writable {
    @Override
    public void write(DataOutput out) throws IOException {
      job.write(out);
      columns.write(out);
    }
  }

  Job job() {
    return points.orElseThrow().job;
  }

  SampleColumns columns() {
    return points.orElseThrow().columns;
  }

  byte[] encode(Configuration hadoop) {
    return Binary.bytesOf(
        out -> {
          Binary.writeOptional(out, points);
          Binary.writeText(out, folder.uri());
          List<String> settings = new ArrayList<>();
          hadoop.forEach(entry -> settings.addAll(List.of(entry.getKey(), entry.getValue())));
          Binary.writeTexts(out, settings);
        });
  }

  static JobBroadcast decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Optional<Points> points =
        Binary.readOptional(
            in, own -> new Points(Job.read(own, Binary.FORMAT), SampleColumns.read(own)));
    String uri = Binary.readText(in);
    Configuration hadoop = new Configuration(false);
    List<String> settings = Binary.readList(in, Binary::readText);
    for (int i = 0; i < settings.size(); i += 2) {
      hadoop.set(settings.get(i), settings.get(i + 1));
    }
    return new JobBroadcast(points, Folder.at(uri, hadoop));
  }

  static synchronized JobBroadcast of(String id, Supplier<JobBroadcast> source) {
    if (!KEPT.containsKey(id) && KEPT.size() == MOST_KEPT) {
      KEPT.remove(KEPT.keySet().iterator().next());
    }
    return KEPT.computeIfAbsent(id, key -> source.get());
  }

  static synchronized void forget(String id) {
    KEPT.remove(id);
  }
}
