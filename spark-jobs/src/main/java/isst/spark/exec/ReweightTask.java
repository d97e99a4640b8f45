package isst.spark.exec;

import isst.ensemble.Experiment;
import isst.ensemble.Progress;
import isst.ensemble.Tally;
import isst.estimate.Accumulator;
import isst.estimate.Layout;
import isst.estimate.Sums;
import isst.input.Binary;
import isst.model.Observable;
import isst.model.expression.DerivedModel;
import isst.simd.Lanes;
import isst.spark.config.Job;
import isst.spark.store.Checkpoint;
import isst.spark.store.Folder;
import isst.spark.store.KeptSamples;
import isst.spark.store.SampleColumns;
import isst.spark.store.SampleReader;
import isst.spark.store.Slab;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The map step of reweighting: feeds some walkers' stored samples to new sums, in their order. */
public final class ReweightTask {
  private final Folder folder;
  private final Work work;
  private final Layout layout;
  private final Tally tally;
  private final Consumer<double[]> completer;

  /** The stored columns to read, and the row of a sample that each fills. */
  private final Map<String, Integer> columns;

  /** By walker: its samples that are not yet in the closed sums. */
  private final List<double[]> waiting;

  /**
   * Some walkers of one point.
   *
   * @param samples how many each has
   * @param centre for each column, the value about which to take moments; NaN for a new formula
   * @param slabs those that hold any of the walkers, in order of time
   */
  private record Work(
      int point, int first, int end, long samples, double[] centre, List<Slab> slabs)
      implements Binary.Writable {
    @Override
    public void write(DataOutput out) throws IOException {
      out.writeInt(point);
      out.writeInt(first);
      out.writeInt(end);
      out.writeLong(samples);
      Binary.writeDoubles(out, centre);
      Binary.writeList(out, slabs);
    }

    static Work read(ByteBuffer in) {
      return new Work(
          in.getInt(),
          in.getInt(),
          in.getInt(),
          in.getLong(),
          Binary.readDoubles(in),
          Binary.readList(in, Slab::read));
    }
  }

  /** Returns each point's progress as the amended job would have observed it. */
  public static List<Progress> reweight(
      Cluster cluster, Job amended, Checkpoint checkpoint, List<List<Slab>> slabs)
      throws IOException {
    List<Work> work = new ArrayList<>();
    for (int point = 0; point < amended.size(); point++) {
      Progress progress = checkpoint.progress(point);
      double[] centre = centre(progress, amended.experiment(point));
      List<Slab> all = slabs.get(point);
      // Tasks take the walkers as the first round dealt them, so that few read the same file.
      for (Slab range : all.stream().filter(slab -> slab.from() == 0).toList()) {
        List<Slab> own =
            all.stream()
                .filter(slab -> slab.first() < range.end() && slab.end() > range.first())
                .toList();
        work.add(
            new Work(point, range.first(), range.end(), KeptSamples.count(progress), centre, own));
      }
    }
    Outcome outcome = cluster.run(ReweightTask::run, work, work.get(0).slabs.get(0).samplesFile());
    return outcome.shares.entrySet().stream()
        .map(
            share ->
                checkpoint
                    .progress(share.getKey())
                    .observedAs(amended.experiment(share.getKey()), share.getValue().tally()))
        .toList();
  }

  /** The run's own centres, so that the same samples give the same bits. */
  private static double[] centre(Progress progress, Experiment amended) {
    List<Observable> before = progress.experiment().layout().columns();
    return amended.layout().columns().stream()
        .mapToInt(before::indexOf)
        .mapToDouble(column -> column < 0 ? Double.NaN : progress.tally().centre[column])
        .toArray();
  }

  private static Outcome run(Briefing briefing, ByteBuffer bytes, String attempt)
      throws IOException {
    ReweightTask task = new ReweightTask(briefing, Work.read(bytes));
    for (Slab slab : task.work.slabs) {
      task.feed(slab);
    }
    Outcome outcome = new Outcome();
    outcome.shares.put(task.work.point, new Outcome.Share(task.tally, List.of(), 0));
    return outcome;
  }

  private ReweightTask(Briefing briefing, Work work) {
    folder = briefing.folder();
    this.work = work;
    Experiment experiment = briefing.job().experiment(work.point);
    layout = experiment.layout();
    columns = SampleColumns.of(layout);
    if (experiment.model() instanceof DerivedModel model) {
      completer = model.newCompleter();
      model.derived().names().forEach(columns::remove);
    } else {
      completer = values -> {};
    }
    waiting = new ArrayList<>(Collections.nCopies(work.end - work.first, new double[0]));
    tally = new Tally(layout, completedCentre(), work.samples);
  }

  private double[] completedCentre() {
    double[] values = Lanes.rows(work.centre.length);
    Lanes.set(values, 0, work.centre);
    completer.accept(values);
    return IntStream.range(0, work.centre.length)
        .mapToDouble(c -> Double.isNaN(work.centre[c]) ? values[c * Lanes.COUNT] : work.centre[c])
        .map(value -> Double.isFinite(value) ? value : 0)
        .toArray();
  }

  private void feed(Slab slab) throws IOException {
    // Samples that still wait at the end of a slab are counted with the next, if there is one.
    Sums open = slab.to() == work.samples ? tally.open() : new Sums(layout, work.samples);
    Accumulator accumulator = new Accumulator(layout, tally.centre, tally.closed, open);
    int from = Math.max(slab.first(), work.first);
    int end = Math.min(slab.end(), work.end);
    double[][] samples = new double[slab.length()][layout.sampleRows() * Lanes.COUNT];
    double[] values = Lanes.rows(layout.columns().size());
    try (SampleReader reader = new SampleReader(folder, slab, List.copyOf(columns.keySet()))) {
      for (int skipped = slab.first(); skipped < from; skipped++) {
        read(reader, samples, 0);
      }
      for (int first = from; first < end; first += Lanes.COUNT) {
        List<double[]> carried =
            waiting.subList(first - work.first, Math.min(first + Lanes.COUNT, end) - work.first);
        for (int lane = 0; lane < carried.size(); lane++) {
          read(reader, samples, lane);
        }
        accumulator.begin(first, slab.from(), carried);
        for (double[] sample : samples) {
          System.arraycopy(sample, Layout.ENERGY * Lanes.COUNT, values, 0, values.length);
          completer.accept(values);
          System.arraycopy(values, 0, sample, Layout.ENERGY * Lanes.COUNT, values.length);
          accumulator.add(sample);
        }
        Collections.copy(carried, accumulator.end());
      }
    }
  }

  /** Reads the next walker's samples into a lane. */
  private void read(SampleReader reader, double[][] samples, int lane) throws IOException {
    int[] rows = columns.values().stream().mapToInt(Integer::intValue).toArray();
    double[] values = new double[rows.length];
    for (double[] sample : samples) {
      reader.next(values);
      for (int i = 0; i < rows.length; i++) {
        sample[rows[i] * Lanes.COUNT + lane] = values[i];
      }
    }
  }
}
