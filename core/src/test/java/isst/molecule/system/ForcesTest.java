package isst.molecule.system;

import static isst.molecule.system.MoleculeSettings.RigidBonds.ALL_BONDS;
import static isst.molecule.system.MoleculeSettings.RigidBonds.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.Model.Measurement;
import isst.molecule.Topology.Angle;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.PeriodicDihedral;
import isst.molecule.force.ImplicitSolvent;
import isst.molecule.system.MoleculeSettings.Solvent;
import isst.molecule.system.MoleculeSettings.Vectorise;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForcesTest {
  private static final double UNCUT = Double.POSITIVE_INFINITY;

  @Property(tries = 40, seed = "1")
  void everyTermsGradientMatchesFiniteDifferences(
      @ForAll long seed, @ForAll Solvent solvent, @ForAll boolean salty, @ForAll boolean cut) {
    Systems system = Sketch.random(seed, 9);
    Model model = system.model(NONE, salted(solvent, salty), cut ? 0.6 : UNCUT);
    double[] gradient = model.measure(system.coordinates()).gradient();
    double step = 1e-7;
    for (int k = 0; k < gradient.length; k++) {
      double[] moved = system.coordinates().clone();
      moved[k] += step;
      double above = model.measure(moved).total();
      moved[k] -= 2 * step;
      double slope = (above - model.measure(moved).total()) / (2 * step);
      assertThat(gradient[k]).isCloseTo(slope, within(1e-4 + 1e-7 * Math.abs(slope)));
    }
  }

  @Property(tries = 100, seed = "2")
  void lanesMatchThePlainForm(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 20) int atoms,
      @ForAll Solvent solvent,
      @ForAll boolean salty,
      @ForAll boolean cut) {
    Systems system = Sketch.random(seed, atoms);
    assertLanesMatch(system, salted(solvent, salty), cut ? 0.6 : UNCUT, 0.002, 1e-4);
  }

  @ParameterizedTest
  @EnumSource(Solvent.class)
  void lanesMatchOnAlanine12(Solvent solvent) {
    assertLanesMatch(Systems.helix(), solvent.usual(), 1.2, 0.002, 1e-5);
  }

  @ParameterizedTest
  @EnumSource(Solvent.class)
  void lanesMatchWithSulphurAndSalt(Solvent solvent) {
    assertLanesMatch(Systems.tripeptide(), salted(solvent, true), UNCUT, 0.002, 1e-5);
  }

  @Tag("needs-tools")
  @ParameterizedTest
  @ValueSource(strings = {"amber99sb-ildn", "oplsaa", "charmm27"})
  void lanesMatchOnThePeptide(String forceField) {
    assertLanesMatch(Systems.peptide(forceField), Solvent.OBC2.usual(), UNCUT, 0.003, 1e-5);
  }

  /** Across atoms, that is three bands of offsets, of which the last is shorter. */
  @Test
  void lanesMatchWhenTheSolventTakesSeveralBands() {
    assertLanesMatch(Sketch.random(8, 329), salted(Solvent.OBC2, true), UNCUT, 0.005, 1e-4);
  }

  @ParameterizedTest
  @EnumSource
  void lanesMatchWhenThePairTableIsTooLargeToKeep(Vectorise lanes) {
    Systems system = Sketch.random(3, 1600).across(lanes);
    Model model = system.model(NONE);
    Measurement exact = model.measure(system.coordinates());
    Batch batch = evaluate(model, system.coordinates());
    assertThat(batch.energy[0]).isCloseTo(exact.total(), within(0.02));
    assertThat(batch.of(batch.gradient, 0)).containsExactly(exact.gradient(), within(0.1));
  }

  @ParameterizedTest
  @EnumSource
  void constrainedBondsLeaveTheEnergyOfTheDynamics(Vectorise lanes) {
    Systems system = Systems.helix().across(lanes);
    Model model = system.model(ALL_BONDS);
    Measurement all = model.measure(system.coordinates());
    assertThat(evaluate(model, system.coordinates()).energy[0])
        .isCloseTo(all.total() - all.terms().get("bond"), within(0.002));
  }

  /** In GBn2 the neck between these two ions ends at 1 nm, with a step of its own. */
  @ParameterizedTest
  @CsvSource({"VACUUM, false, 1", "OBC2, false, 1", "OBC2, true, 1", "GBN2, true, 0.9"})
  void energyIsContinuousAtTheCutoffAndFlatBeyond(Solvent kind, boolean salty, double cutoff) {
    Optional<ImplicitSolvent> solvent = salted(kind, salty);
    Model model = ions(0.5).model(NONE, solvent, cutoff);
    Measurement inside = model.measure(ions(cutoff - 1e-9).coordinates());
    Measurement outside = model.measure(ions(cutoff + 1e-9).coordinates());
    assertThat(inside.total()).isCloseTo(outside.total(), within(1e-6));
    assertThat(outside.terms().get("nonbonded")).isZero();
    // Far apart, only each ion's own solvation is left.
    double[] far = ions(1e7).coordinates();
    assertThat(model.measure(far).total())
        .isCloseTo(ions(1).model(NONE, solvent, UNCUT).measure(far).total(), within(0.001));
    assertThat(model.measure(far).gradient()).containsExactly(new double[6], within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-7, 1e-4, 1e-2})
  void aStraightAngleIsHarmonicInItsBend(double bend) {
    Sketch sketch = new Sketch().atom(-0.1, 0, 0).atom(0, 0, 0);
    sketch.atom(0.1 * Math.cos(bend), 0.1 * Math.sin(bend), 0).atom(0.2, 0.1, 0.1);
    sketch.angles.add(new Angle(0, 1, 2, Math.PI, 500, 0, 0));
    sketch.periodic.add(new PeriodicDihedral(0, 1, 2, 3, 2, 0, 0));
    Systems system = sketch.build();
    double sideways = 500 * bend / 0.1;
    assertThat(system.model(NONE).measure(system.coordinates()).gradient()[1])
        .isCloseTo(sideways, within(1e-6));
    for (Vectorise lanes : Vectorise.values()) {
      Batch batch = evaluate(system.across(lanes).model(NONE), system.coordinates());
      assertThat(batch.of(batch.gradient, 0)[1]).isCloseTo(sideways, within(0.005));
      assertThat(batch.energy[0]).isCloseTo(250 * bend * bend, within(1e-5));
    }
  }

  @ParameterizedTest
  @EnumSource
  void driftFromTheOriginChangesNothingAndIsWrappedAway(Vectorise lanes) {
    Systems system = Systems.helix().across(lanes);
    Model model = system.model(NONE);
    Batch near = evaluate(model, system.coordinates());
    Batch far = evaluate(model, Arrays.stream(system.coordinates()).map(x -> x + 5000).toArray());
    assertThat(far.energy[0]).isCloseTo(near.energy[0], within(0.001));
    Evaluator evaluator = model.newEvaluator();
    evaluator.wrap(far);
    evaluator.wrap(near);
    assertThat(far.position).containsExactly(near.position, within(1e-9));
    assertThat(Arrays.stream(far.position).sum()).isCloseTo(0, within(1e-6));
  }

  private static Optional<ImplicitSolvent> salted(Solvent solvent, boolean salty) {
    return solvent
        .usual()
        .map(usual -> new ImplicitSolvent(usual.kind(), usual.radii(), salty ? 0.5 : 0, true));
  }

  private static Systems ions(double distance) {
    return new Sketch()
        .atom(new Atom("NA", "NA", 0, 1, "", 11, 23, 1, 1, 0.12, 0.8), 0, 0, 0)
        .atom(new Atom("CL", "CL", 1, 2, "", 17, 35, -1, 1, 0.17, 0.8), distance, 0, 0)
        .build();
  }

  private static Batch evaluate(Model model, double[] position) {
    Batch batch = new Batch(model);
    batch.fill(position);
    model.newEvaluator().evaluate(batch);
    return batch;
  }

  private static void assertLanesMatch(
      Systems system,
      Optional<ImplicitSolvent> solvent,
      double cutoff,
      double energyError,
      double forceError) {
    for (Vectorise lanes : Vectorise.values()) {
      MoleculeModel model = system.across(lanes).model(NONE, solvent, cutoff);
      assertLanesMatch(model, system.coordinates(), energyError, forceError);
    }
  }

  /** Gives lanes their own positions. The force's error is relative to the largest force. */
  private static void assertLanesMatch(
      MoleculeModel model, double[] start, double energyError, double forceError) {
    Random random = new Random(4);
    Batch batch = new Batch(model);
    batch.fill(start);
    Evaluator evaluator = model.newEvaluator();
    evaluator.evaluate(batch);
    // The same eight structures, however wide the processor's vectors.
    int width = batch.position.length / model.dimension();
    int different = Math.min(width, 8);
    double[] noise =
        DoubleStream.generate(random::nextGaussian)
            .limit((long) model.dimension() * different)
            .toArray();
    Arrays.setAll(
        batch.position,
        i -> batch.position[i] + 0.003 * noise[i / width * different + i % width % different]);
    evaluator.evaluate(batch);
    for (int lane = 0; lane < batch.walkers; lane++) {
      Measurement exact = model.measure(batch.positionOf(lane));
      double largest = Arrays.stream(exact.gradient()).map(Math::abs).max().orElseThrow();
      assertThat(batch.energy[lane]).isCloseTo(exact.total(), within(energyError));
      assertThat(batch.of(batch.gradient, lane))
          .containsExactly(exact.gradient(), within(0.001 + forceError * largest));
    }
  }
}
