package isst.spark.store;

import isst.estimate.SumIndex;
import isst.input.Binary;
import isst.model.Observable;
import isst.spark.config.Job;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The columns of a job's files of samples, which are the same in all of them.
 *
 * @param values those that hold a row of any point's samples
 * @param partial those of them that some point lacks, and leaves null
 * @param textKeys the swept keys that have a value which is no number
 */
public record SampleColumns(List<String> values, List<String> partial, List<String> textKeys)
    implements Binary.Writable {
  /** Returns a job's. This reads every point, so the driver does it for the tasks. */
  public static SampleColumns ofAll(Job job) {
    List<Set<String>> byPoint =
        IntStream.range(0, job.size())
            .mapToObj(job::experiment)
            .filter(experiment -> experiment.sampleEvery().isPresent())
            .map(experiment -> of(experiment.sumIndex()).keySet())
            .distinct()
            .toList();
    List<String> values = byPoint.stream().flatMap(Set::stream).distinct().toList();
    return new SampleColumns(
        values,
        values.stream()
            .filter(name -> !byPoint.stream().allMatch(own -> own.contains(name)))
            .toList(),
        IntStream.range(0, job.sweptKeys().size())
            .filter(key -> !job.isNumeric(key))
            .mapToObj(job.sweptKeys()::get)
            .toList());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (List<String> names : List.of(values, partial, textKeys)) {
      Binary.writeTexts(out, names);
    }
  }

  /** Reads what {@link #write} wrote. */
  public static SampleColumns read(ByteBuffer in) {
    return new SampleColumns(
        Binary.readList(in, Binary::readText),
        Binary.readList(in, Binary::readText),
        Binary.readList(in, Binary::readText));
  }

  /** Returns the row of a sample that each column holds, by the column's name, in order. */
  public static Map<String, Integer> of(SumIndex index) {
    Map<String, Integer> rows = new LinkedHashMap<>();
    rows.put(Observable.ENERGY, SumIndex.ENERGY);
    rows.put("log_mixture", SumIndex.LOG_MIXTURE);
    for (int column = 1; column < index.columns().size(); column++) {
      rows.put(index.columns().get(column).name(), SumIndex.ENERGY + column);
    }
    if (index.has(SumIndex.Option.PER_LEVEL)) {
      rows.put("level", SumIndex.LEVEL);
      rows.put("log_level_weight", SumIndex.LOG_LEVEL_WEIGHT);
    }
    if (index.has(SumIndex.Option.EXACT_NODES)) {
      rows.put("log_hot_weight", SumIndex.LOG_HOT_WEIGHT);
      rows.put("log_cold_weight", SumIndex.LOG_COLD_WEIGHT);
    }
    return rows;
  }
}
