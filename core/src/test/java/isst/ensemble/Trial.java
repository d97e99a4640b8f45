package isst.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.dynamics.Dynamics;
import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.estimate.Histogram;
import isst.estimate.Observation;
import isst.model.CurieWeiss;
import isst.model.ExactSolution;
import isst.model.Harmonic;
import isst.model.Model;
import isst.results.Findings;
import isst.results.Table;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
import isst.tempering.Scheme.Learning;
import isst.tempering.Scheme.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** An experiment for a test: the defaults, with fields to change. */
public final class Trial {
  public final Model model;
  public Ladder ladder;
  public Method method = Method.ISST;
  public Learning learning = Learning.POOLED;
  public double[] logWeights;
  public double tau = 1;
  public double alpha = 1;
  public boolean perLevel;
  public double timeStep = 0.1;
  public double friction = 1;
  public double referenceBeta;
  public int walkers = 32;
  public long steps;
  public long warmUp = -1;
  public long seed = 1;
  public double[] betas;
  public long every = 10;
  public List<Histogram> histograms = List.of();
  public Study study;
  public Precision until;

  public Trial(Model model, Ladder ladder, long steps) {
    this.model = model;
    this.ladder = ladder;
    this.steps = steps;
    referenceBeta = ladder.betaMax();
    betas = Defaults.reportedBetas(ladder, model.units());
  }

  public static Trial magnet(int spins, long steps) {
    Trial trial = new Trial(new CurieWeiss(spins, 0), Ladder.gaussLegendre(1, 3, 25), steps);
    trial.betas = new double[] {1, 1.5, 2, 2.5, 3};
    return trial;
  }

  public static Trial harmonic(int dimensions, double offset, Ladder ladder, long steps) {
    double[] stiffness = new double[dimensions];
    Arrays.fill(stiffness, 1);
    return new Trial(new Harmonic(stiffness, offset), ladder, steps);
  }

  /** Returns a magnet of ten spins under a method and learning, such as "st nguyen per-level". */
  public static Trial named(String name, long steps) {
    String[] words = name.toUpperCase(Locale.ROOT).replace('-', '_').split(" ");
    Trial trial = magnet(10, steps);
    trial.method = Method.valueOf(words[0]);
    trial.learning = Learning.valueOf(words[1]);
    trial.perLevel = words.length > 2;
    if (trial.method == Method.NONE) {
      trial.ladder = Ladder.single(3);
      trial.betas = new double[] {3};
    } else if (trial.method != Method.ISST) {
      trial.ladder = Ladder.linear(1, 3, 9);
    }
    return trial;
  }

  public Experiment experiment() {
    Dynamics dynamics = new Dynamics(timeStep, friction, referenceBeta);
    return new Experiment(
        model,
        new Scheme(method, ladder, learning, logWeights, tau, alpha, perLevel),
        dynamics,
        walkers,
        steps,
        warmUp < 0 ? Defaults.warmUp(learning, dynamics, walkers) : warmUp,
        seed,
        new Observation(betas, every, histograms, Observation.EnergyWindow.DEFAULT),
        0,
        study,
        until);
  }

  public Findings run() {
    return new Findings(new LocalRun(experiment(), 2).run(Long.MAX_VALUE));
  }

  /** Returns a column of one of a run's tables. */
  public static double[] column(Findings findings, String table, String column) {
    Table found =
        findings.tables().stream()
            .filter(each -> each.name().equals(table))
            .findFirst()
            .orElseThrow();
    int place = found.columns().indexOf(column);
    return found.rows().stream()
        .mapToDouble(row -> ((Number) row.get(place)).doubleValue())
        .toArray();
  }

  public static void assertAgrees(Estimate estimate, double exact, String what) {
    assertThat(estimate.error()).as(what).isFinite();
    assertThat(estimate.value()).as(what).isCloseTo(exact, within(4 * estimate.error()));
  }

  /** Checks every reported number against the exact solution, to four standard errors. */
  public void assertExact(Findings findings) {
    Estimates estimates = findings.estimates();
    ExactSolution exact = model.exact().orElseThrow();
    for (int b = 0; b < betas.length; b++) {
      int target = estimates.layout().reported(b);
      ExactSolution.State state = exact.at(betas[b]);
      String where = " at " + betas[b];
      assertAgrees(
          estimates.logZ(target),
          state.logZ() - exact.at(ladder.betaMin()).logZ(),
          "log Z" + where);
      assertAgrees(estimates.mean(target, 0), state.energy(), "energy" + where);
      assertAgrees(estimates.heatCapacity(target), state.heatCapacity(), "heat capacity" + where);
      for (int c = 0; c < state.observables().length; c++) {
        assertAgrees(
            estimates.mean(target, 1 + c), state.observables()[c], "observable " + c + where);
      }
    }
  }
}
