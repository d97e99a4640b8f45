package isst.spark.exec;

import isst.input.Binary;
import isst.spark.config.Job;
import isst.spark.store.Folder;
import isst.spark.store.SampleColumns;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;

/** What every task of an application needs: the job, and the folder. It is broadcast once. */
record JobBroadcast(Job job, SampleColumns columns, Folder folder) {
  private static final int MOST_KEPT = 4;

  /** By application, so that an executor reads a job's files once. */
  private static final Map<String, JobBroadcast> KEPT = new LinkedHashMap<>();

  byte[] encode(Configuration hadoop) {
    return Binary.bytesOf(
        out -> {
          job.write(out);
          columns.write(out);
          Binary.writeText(out, folder.uri());
          List<String> settings = new ArrayList<>();
          hadoop.forEach(entry -> settings.addAll(List.of(entry.getKey(), entry.getValue())));
          Binary.writeTexts(out, settings);
        });
  }

  static JobBroadcast decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Job job = Job.read(in, Binary.FORMAT);
    SampleColumns columns = SampleColumns.read(in);
    String uri = Binary.readText(in);
    Configuration hadoop = new Configuration(false);
    List<String> settings = Binary.readList(in, Binary::readText);
    for (int i = 0; i < settings.size(); i += 2) {
      hadoop.set(settings.get(i), settings.get(i + 1));
    }
    return new JobBroadcast(job, columns, Folder.at(uri, hadoop));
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
