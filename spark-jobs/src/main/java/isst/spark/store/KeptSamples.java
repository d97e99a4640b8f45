package isst.spark.store;

import isst.engine.RunState;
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
  public static long count(RunState state) {
    return state.experiment().samplesIn(state.productionSteps());
  }

  /** Returns each point's blocks up to a checkpoint, after checking that they leave no gap. */
  public List<List<SampleBlock>> blocks(Checkpoint checkpoint) throws IOException {
    Map<Integer, List<SampleBlock>> byPoint = SampleBlock.byPoint(folder.list(SampleBlock.SAMPLES));
    List<List<SampleBlock>> blocks = new ArrayList<>();
    for (int point = 0; point < job.size(); point++) {
      long count = count(checkpoint.state(point));
      List<SampleBlock> kept =
          byPoint.getOrDefault(point, List.of()).stream()
              .filter(block -> block.to() <= count)
              .toList();
      long reached = 0;
      int walker = 0;
      for (SampleBlock block : kept) {
        if (block.from() != reached || block.first() != walker) {
          break;
        }
        walker = block.end() % job.experiment(point).walkers();
        reached = walker == 0 ? block.to() : reached;
      }
      if (reached != count) {
        throw new Damaged(
            folder.describe(SampleBlock.SAMPLES),
            "the file with sample " + reached + " of walker " + walker + " is missing");
      }
      blocks.add(kept);
    }
    return blocks;
  }

  /** Checks the samples and frames of a checkpoint's own round, which could be made again. */
  void verifyLastRound(Checkpoint checkpoint) throws IOException {
    for (Checkpoint.Staged staged : checkpoint.staged()) {
      SampleBlock block = SampleBlock.of(staged.destination()).orElseThrow();
      String file = folder.exists(staged.file()) ? staged.file() : staged.destination();
      if (staged.destination().equals(block.samplesFile())) {
        SampleReader.verify(folder, block, file, true);
      } else if (block.point() < job.size() && job.setup(block.point()).frameOutput().isPresent()) {
        new Frames(folder, job, block.point()).verify(block, file);
      }
    }
  }

  /** Says if any samples up to a checkpoint are lost. That is no reason to stop the run. */
  public void survey(Checkpoint checkpoint, Consumer<String> notes) throws IOException {
    try {
      long bytes = 0;
      for (List<SampleBlock> ofPoint : blocks(checkpoint)) {
        for (SampleBlock block : ofPoint) {
          bytes += folder.status(block.samplesFile()).getLen();
          SampleReader.verify(folder, block, block.samplesFile(), bytes < MOST_SURVEYED_BYTES);
        }
      }
    } catch (Damaged e) {
      notes.accept(e.getMessage() + ". So the run cannot be reweighted. " + CURE);
    }
  }

  /** Deletes the blocks of rounds after a checkpoint, which will be made again. */
  public void removeAfter(Checkpoint checkpoint) throws IOException {
    for (String subfolder : List.of(SampleBlock.SAMPLES, SampleBlock.FRAMES)) {
      for (String file : folder.list(subfolder)) {
        Optional<SampleBlock> block =
            SampleBlock.of(file).filter(each -> each.point() < job.size());
        if (block.isPresent() && block.get().to() > count(checkpoint.state(block.get().point()))) {
          folder.delete(file);
        }
      }
    }
  }
}
