package isst.density;

import static java.util.Objects.requireNonNull;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.LaneArray;
import isst.simd.LaneSet;
import isst.simd.Lanes;
import isst.simd.LogSpace;
import isst.simd.Pipeline;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The {@link SampledDensity}, m, at each walker of a batch. Not thread-safe.
 *
 * <p>It is evaluated in two stages. {@link #evaluate} computes the energies and forces, after which
 * node i of the ladder has the potential β_i V + {@link #sharedEnergy}. {@link #weigh} then
 * computes log m and each node's share of m. The ladder's nodes are numbered first, then the exact
 * nodes, and then those of the paths.
 */
public final class BatchDensity {
  /** The walkers, with the model's own V and U. */
  public final Batch batch;

  /**
   * The row of the energy common to all the ladder's nodes: U, plus any {@link WindowPotential}.
   */
  public final double[] sharedEnergy;

  /** The gradient of the shared energy. */
  public final double[] sharedGradient;

  /** The row of the logarithm of the sampled density, as of the last {@link #weigh}. */
  public final double[] logSampled = Lanes.rows(1);

  /**
   * By lane: 1 while a walker holds a void draw of the cold end's {@link isst.fitting.Fit}, and
   * otherwise 0. Only that fit has any density in such a state.
   */
  public final LaneArray voided = new LaneArray(1);

  final SampledDensity density;
  private final Evaluator evaluator;
  private final Optional<WindowPotential> windows;
  private final int ladderNodes;

  /**
   * The logarithm of each node's term, which {@link #weigh} turns into its share of the density.
   */
  private final LaneArray shares;

  /** The row of log q, for each end that has an exact term. */
  private final Map<End, double[]> logExact = new EnumMap<>(End.class);

  private final Map<End, GaussiansLanes> gaussians = new EnumMap<>(End.class);
  private final List<Runnable> evaluateStages = new ArrayList<>();
  private final List<Runnable> weighStages = new ArrayList<>();
  private final Pipeline addShared;
  private final Pipeline weigh;

  /** Prepares to evaluate a density on a batch, with the evaluator of its model. */
  public BatchDensity(SampledDensity density, Evaluator evaluator, Batch batch) {
    this.density = density;
    this.evaluator = evaluator;
    this.batch = batch;
    windows =
        density
            .weightedWindows()
            .map(term -> new WindowPotential(density.tempered().mixture(), term.weights()));
    // Without windows the shared energy is U itself, and nothing is copied.
    sharedEnergy = windows.isPresent() ? Lanes.rows(1) : batch.untemperedEnergy;
    sharedGradient =
        windows.isPresent() ? new double[batch.gradient.length] : batch.untemperedGradient;
    ladderNodes = density.tempered().ladder().size();
    shares = new LaneArray(density.nodes());

    density.terms().forEach(term -> term.addTo(this));
    weighStages.add(LogSpace.normalise(shares.values, logSampled, shares.rows));
    addShared = new Pipeline(evaluateStages);
    weigh = new Pipeline(weighStages);
  }

  void addToSharedEnergy(Runnable kernel) {
    evaluateStages.add(kernel);
  }

  /** Registers a kernel that writes some nodes' log terms to their rows of the given array. */
  void addNodes(Function<LaneArray, Runnable> kernel) {
    weighStages.add(kernel.apply(shares));
  }

  /** Registers the kernel that writes an exact term's log density to the row {@code logDensity}. */
  void addExactNode(ExactTerm term, Runnable kernel, double[] logDensity) {
    int node = ladderNodes + density.exact().indexOf(term);
    double logCoefficient = term.logCoefficient(density.tempered());
    // A void state has the density 1 under the cold fit, and 0 under every other term.
    double ifVoid = term.end() == End.COLD ? 0 : Double.NEGATIVE_INFINITY;
    logExact.put(term.end(), logDensity);
    weighStages.add(kernel);
    weighStages.add(
        () -> {
          for (int lane = 0; lane < Lanes.COUNT; lane++) {
            // A fit overflows to NaN at the furthest draws of a vague prior, where it is zero.
            double own = Double.isNaN(logDensity[lane]) ? -Model.FORBIDDEN : logDensity[lane];
            logDensity[lane] = isVoid(lane) ? ifVoid : own;
            shares.set(node, lane, logDensity[lane] + logCoefficient);
          }
        });
  }

  /** The Gaussians at an end that has a path, as of the last {@link #weigh}. */
  public GaussiansLanes gaussians(End end) {
    return requireNonNull(gaussians.get(end));
  }

  /** Returns new lanes for the Gaussians of an end's exact term. */
  GaussiansLanes addGaussians(ExactTerm term) {
    gaussians.put(term.end(), new GaussiansLanes(term.gaussians(), batch));
    return gaussians(term.end());
  }

  /** Returns a node's fraction of the sampled density at a walker. */
  public double share(int node, int lane) {
    return shares.get(node, lane);
  }

  public boolean isVoid(int lane) {
    return voided.values[lane] != 0;
  }

  /** The windows' potential as of the last {@link #evaluate}, if there are windows with weights. */
  public Optional<WindowPotential> windows() {
    return windows;
  }

  /** Evaluates the model and the shared energy at the batch's positions. */
  public void evaluate() {
    evaluator.evaluate(batch);
    addShared.run();
  }

  /** Computes the log density and each node's share of it, from the last {@link #evaluate}. */
  public void weigh() {
    weigh.run();
  }

  /** Copies some walkers' positions, energies and gradients. Their shares are then out of date. */
  public void take(BatchDensity other, LaneSet lanes) {
    batch.take(other.batch, lanes);
    if (windows.isPresent()) {
      lanes.copy(other.sharedEnergy, sharedEnergy);
      lanes.copy(other.sharedGradient, sharedGradient);
    }
  }

  /** Returns the node that a uniform number picks for a walker, each in proportion to its share. */
  public int choose(int lane, double uniform) {
    double left = uniform;
    int chosen = 0;
    // The search starts at the last nodes, since they are the likeliest.
    for (int node = shares.rows - 1; node >= 0 && left >= 0; node--) {
      chosen = shares.get(node, lane) > 0 ? node : chosen;
      left -= shares.get(node, lane);
    }
    return chosen;
  }

  /** Returns the fraction of the sampled density at a walker that comes from the exact terms. */
  public double exactShare(int lane) {
    double share = 0;
    for (int node = ladderNodes; node < ladderNodes + density.exact().size(); node++) {
      share += shares.get(node, lane);
    }
    return share;
  }

  /**
   * Returns a walker's log weight at an end's exact node: log(exact density / sampled density). It
   * is −∞ if that end has no exact node.
   */
  public double logExactWeight(End end, int lane) {
    double[] logDensity = logExact.get(end);
    return logDensity == null ? Double.NEGATIVE_INFINITY : logDensity[lane] - logSampled[lane];
  }
}
