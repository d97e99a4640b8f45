package isst.spark.store;

import isst.engine.RunState;
import isst.estimate.Posterior;
import isst.experiment.Experiment;
import isst.molecule.format.Dcd;
import isst.molecule.format.Pdb;
import isst.spark.config.FrameOutput;
import isst.spark.config.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes a point's DCD files when a run ends: one for each walker, and one of the draws. */
public final class Frames {
  private final Folder folder;
  private final Experiment experiment;
  private final FrameOutput frameOutput;
  private final double timeStep;
  private final String subfolder;

  Frames(Folder folder, Job job, int point) {
    this.folder = folder;
    experiment = job.experiment(point);
    frameOutput = job.setup(point).frameOutput().orElseThrow();
    timeStep = experiment.sampler().timeStep().orElseThrow();
    subfolder = job.sweptKeys().isEmpty() ? "frames" : "frames/point-" + point;
  }

  /**
   * Brings every DCD file up to a checkpoint, and deletes the blocks. If damage prevents that, it
   * goes as near as it can, and says so.
   */
  public static void join(Folder folder, Job job, Checkpoint checkpoint, Consumer<String> notes)
      throws IOException {
    Map<Integer, List<SampleBlock>> blocks = SampleBlock.byPoint(folder.list(SampleBlock.FRAMES));
    List<String> faults = new ArrayList<>();
    for (int point = 0; point < job.size(); point++) {
      if (job.setup(point).frameOutput().isPresent()) {
        faults.addAll(
            new Frames(folder, job, point)
                .join(blocks.getOrDefault(point, List.of()), checkpoint.state(point)));
      }
    }
    if (faults.isEmpty()) {
      folder.delete(SampleBlock.FRAMES);
    } else {
      notes.accept(
          "%s. So %s of the DCD files cannot be completed. %s"
              .formatted(faults.get(0), faults.size(), KeptSamples.CURE));
    }
  }

  private List<String> join(List<SampleBlock> blocks, RunState state) throws IOException {
    writeTopology(folder);
    // The draws of a shorter run must not outlive it.
    folder.delete(drawsFile());
    List<String> faults = new ArrayList<>();
    List<WalkerFrames> walkers = walkers();
    for (WalkerFrames walker : walkers) {
      walker.finishJoining();
      Optional<String> fault = walker.gather(blocks, KeptSamples.count(state));
      fault.ifPresent(faults::add);
      walker.join(fault.isEmpty());
    }
    if (faults.isEmpty()) {
      writeDraws(walkers, state, folder);
    } else if (experiment.observation().draws() > 0) {
      faults.add(folder.describe(drawsFile()));
    }
    return faults;
  }

  /** Writes the frames of a reweighted job's draws to a new folder, from those that a run kept. */
  public static void redraw(
      Folder source, Folder target, Job job, List<RunState> states, Consumer<String> notes)
      throws IOException {
    Map<Integer, List<SampleBlock>> blocks = SampleBlock.byPoint(source.list(SampleBlock.FRAMES));
    for (int point = 0; point < job.size(); point++) {
      if (job.setup(point).frameOutput().isPresent()
          && job.experiment(point).observation().draws() > 0) {
        new Frames(source, job, point)
            .redraw(blocks.getOrDefault(point, List.of()), states.get(point), target)
            .ifPresent(fault -> notes.accept(fault + ". So there is no draws.dcd."));
      }
    }
  }

  private Optional<String> redraw(List<SampleBlock> blocks, RunState state, Folder target)
      throws IOException {
    List<WalkerFrames> walkers = walkers();
    for (WalkerFrames walker : walkers) {
      Optional<String> fault = walker.gather(blocks, KeptSamples.count(state));
      if (fault.isPresent()) {
        return fault;
      }
    }
    writeTopology(target);
    writeDraws(walkers, state, target);
    return Optional.empty();
  }

  private void writeTopology(Folder target) throws IOException {
    target.writeText(
        subfolder + "/topology.pdb",
        Pdb.write(frameOutput.molecule().topology(), frameOutput.molecule().coordinates()));
  }

  /** Frame n is row n of draws.csv, since both are in order of walker and then of time. */
  private void writeDraws(List<WalkerFrames> walkers, RunState state, Folder target)
      throws IOException {
    List<Posterior.Draw> draws =
        experiment.observation().draws() > 0 ? new Posterior(state.estimates()).draws() : List.of();
    if (draws.isEmpty()) {
      return;
    }
    Map<Integer, List<Posterior.Draw>> byWalker =
        draws.stream()
            .collect(
                Collectors.groupingBy(Posterior.Draw::walker, TreeMap::new, Collectors.toList()));
    target.write(
        drawsFile(),
        out -> {
          out.write(Dcd.header(frameOutput.atoms(), draws.size(), 1, 1, timeStep));
          for (Map.Entry<Integer, List<Posterior.Draw>> own : byWalker.entrySet()) {
            walkers
                .get(own.getKey())
                .copy(
                    own.getValue().stream()
                        .mapToLong(draw -> draw.step() / frameOutput.every() - 1),
                    out);
          }
        });
  }

  /** Checks that a block's frames are in its own file, if it has one still, or else joined. */
  void verify(SampleBlock block, String file) throws IOException {
    Optional<String> unjoined = folder.exists(file) ? Optional.of(file) : Optional.empty();
    for (int walker = block.first(); walker < block.end(); walker++) {
      walker(walker).verify(block, unjoined);
    }
  }

  private List<WalkerFrames> walkers() {
    return IntStream.range(0, experiment.walkers()).mapToObj(this::walker).toList();
  }

  private WalkerFrames walker(int id) {
    String file = String.format(Locale.ROOT, "%s/walker-%04d.dcd", subfolder, id);
    return new WalkerFrames(folder, frameOutput, timeStep, id, file);
  }

  private String drawsFile() {
    return subfolder + "/draws.dcd";
  }
}
