package isst.spark.store;

import isst.ensemble.Progress;
import isst.spark.config.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Keeps the files of samples and frames in step with a checkpoint: no gaps, and no duplicates. */
public record KeptSamples(Folder folder, Job job) {
  /** Returns how many samples each walker of a point has kept. */
  public static long count(Progress progress) {
    long every = progress.experiment().sampleEvery();
    return every == 0 ? 0 : progress.productionSteps() / every;
  }

  /** Returns each point's slabs up to a checkpoint, after checking that they leave no gap. */
  public List<List<Slab>> slabs(Checkpoint checkpoint) throws IOException {
    return slabs(checkpoint, folder.list(Slab.SAMPLES));
  }

  private List<List<Slab>> slabs(Checkpoint checkpoint, Collection<String> files)
      throws IOException {
    Map<Integer, List<Slab>> byPoint = Slab.byPoint(files);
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

  /** Checks that every sample and frame up to a checkpoint is there. */
  void verify(Checkpoint checkpoint) throws IOException {
    Map<String, String> located = new HashMap<>();
    for (String subfolder : List.of(Slab.SAMPLES, Slab.FRAMES)) {
      folder.list(subfolder).forEach(file -> located.put(file, file));
    }
    for (Checkpoint.Staged staged : checkpoint.staged()) {
      if (folder.exists(staged.file())) {
        located.put(staged.destination(), staged.file());
      }
    }
    Set<String> newest =
        checkpoint.staged().stream()
            .map(Checkpoint.Staged::destination)
            .collect(Collectors.toSet());
    List<String> samples =
        located.keySet().stream().filter(file -> file.startsWith(Slab.SAMPLES)).toList();
    for (List<Slab> ofPoint : slabs(checkpoint, samples)) {
      for (Slab slab : ofPoint) {
        String file = located.getOrDefault(slab.samplesFile(), slab.samplesFile());
        // Only the last round can be made again, so only its pages are worth reading now.
        SampleReader.verify(folder, file, newest.contains(slab.samplesFile()));
        if (job.setup(slab.point()).molecule().isPresent()) {
          new Frames(folder, job, slab.point()).verify(slab, located.get(slab.framesFile()));
        }
      }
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
