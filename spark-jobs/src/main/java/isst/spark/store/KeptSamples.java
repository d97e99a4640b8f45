package isst.spark.store;

import isst.ensemble.Progress;
import isst.spark.config.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Keeps the files of samples and frames in step with a checkpoint: no gaps, and no duplicates. */
public record KeptSamples(Folder folder, Job job) {
  static final String CURE =
      "The tables are not affected. Running the configuration again makes the same samples and frames.";

  /** Beyond this many bytes of samples, a survey reads the files' footers alone. */
  private static final long MOST_SURVEYED_BYTES = 1L << 30;

  /** Returns how many samples each walker of a point has kept. */
  public static long count(Progress progress) {
    long every = progress.experiment().sampleEvery();
    return every == 0 ? 0 : progress.productionSteps() / every;
  }

  /** Returns each point's slabs up to a checkpoint, after checking that they leave no gap. */
  public List<List<Slab>> slabs(Checkpoint checkpoint) throws IOException {
    Map<Integer, List<Slab>> byPoint = Slab.byPoint(folder.list(Slab.SAMPLES));
    List<List<Slab>> slabs = new ArrayList<>();
    for (int point = 0; point < job.size(); point++) {
      long count = count(checkpoint.progress(point));
      List<Slab> kept =
          byPoint.getOrDefault(point, List.of()).stream()
              .filter(slab -> slab.to() <= count)
              .toList();
      long reached = 0;
      int walker = 0;
      for (Slab slab : kept) {
        if (slab.from() != reached || slab.first() != walker) {
          break;
        }
        walker = slab.end() % job.experiment(point).walkers();
        reached = walker == 0 ? slab.to() : reached;
      }
      if (reached != count) {
        throw new Damaged(
            folder.describe(Slab.SAMPLES),
            "the file with sample " + reached + " of walker " + walker + " is missing");
      }
      slabs.add(kept);
    }
    return slabs;
  }

  /** Checks the samples and frames of a checkpoint's own round, which could be made again. */
  void verifyLastRound(Checkpoint checkpoint) throws IOException {
    for (Checkpoint.Staged staged : checkpoint.staged()) {
      Slab slab = Slab.of(staged.destination()).orElseThrow();
      String file = folder.exists(staged.file()) ? staged.file() : staged.destination();
      if (staged.destination().equals(slab.samplesFile())) {
        SampleReader.verify(folder, slab, file, true);
      } else if (slab.point() < job.size() && job.setup(slab.point()).molecule().isPresent()) {
        new Frames(folder, job, slab.point()).verify(slab, file);
      }
    }
  }

  /** Says if any samples up to a checkpoint are lost. That is no reason to stop the run. */
  public void survey(Checkpoint checkpoint, Consumer<String> notes) throws IOException {
    try {
      long bytes = 0;
      for (List<Slab> ofPoint : slabs(checkpoint)) {
        for (Slab slab : ofPoint) {
          bytes += folder.status(slab.samplesFile()).getLen();
          SampleReader.verify(folder, slab, slab.samplesFile(), bytes < MOST_SURVEYED_BYTES);
        }
      }
    } catch (Damaged e) {
      notes.accept(e.getMessage() + ". So the run cannot be reweighted. " + CURE);
    }
  }

  /** Deletes the slabs of rounds after a checkpoint, which will be made again. */
  void removeAfter(Checkpoint checkpoint) throws IOException {
    for (String subfolder : List.of(Slab.SAMPLES, Slab.FRAMES)) {
      for (String file : folder.list(subfolder)) {
        Optional<Slab> slab = Slab.of(file).filter(each -> each.point() < job.size());
        if (slab.isPresent() && slab.get().to() > count(checkpoint.progress(slab.get().point()))) {
          folder.delete(file);
        }
      }
    }
  }
}
