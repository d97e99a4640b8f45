package isst.search;

import isst.density.End;
import isst.ensemble.Tally;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Gaussian;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The modes of a model that is too large for wells. Each is a Gaussian of the cold end's fit.
 *
 * @param found for each, how many walkers reached it from their own starts, and how many quenches
 * @param centres for each, the energy and the observables at its centre, once those are measured
 */
public record FittedModes(int[] found, List<double[]> centres) implements Tuning.State {
  private static final String CENTRES = "centres of the modes";

  public static FittedModes of(int... found) {
    return new FittedModes(found, List.of());
  }

  /** Returns these modes with more finds of each. */
  public FittedModes plus(int[] finds) {
    return new FittedModes(
        IntStream.range(0, found.length).map(mode -> found[mode] + finds[mode]).toArray(), centres);
  }

  /** Returns the Gaussians of a tuning that has a path to the cold end, and otherwise none. */
  static List<Gaussian> gaussiansOf(Tuning tuning) {
    return tuning.density().path(End.COLD).isPresent()
        ? tuning.density().exact(End.COLD).orElseThrow().gaussians().modes()
        : List.of();
  }

  /** Measures the model at each centre, and keeps the values in a tally. */
  public static void measure(Pass pass, Tally tally) {
    try (ModelSurface surface = new ModelSurface(pass)) {
      List<Quench.Probe> probes =
          surface.at(gaussiansOf(pass.tuning()).stream().map(Gaussian::centre).toList());
      for (int mode = 0; mode < probes.size(); mode++) {
        tally.points(CENTRES).put(mode, probes.get(mode).columns());
      }
    }
  }

  @Override
  public FittedModes after(Tally tally) {
    List<double[]> measured = tally.findPoints(CENTRES).points();
    return measured.isEmpty() ? this : new FittedModes(found, measured);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeIndices(out, found);
    Binary.writeArrays(out, centres);
  }

  @Override
  public FittedModes read(ByteBuffer in, Model model, int nodes) {
    FittedModes read =
        new FittedModes(
            Binary.readIndices(in, Integer.MAX_VALUE),
            Binary.readArrays(in, Experiment.columnsOf(model.base()).size()));
    Binary.require(read.centres.isEmpty() || read.centres.size() == read.found.length);
    return read;
  }
}
