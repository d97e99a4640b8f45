package isst.molecule.system;

import static isst.molecule.system.MoleculeSettings.RigidBonds.ALL_BONDS;
import static isst.molecule.system.MoleculeSettings.RigidBonds.H_BONDS;
import static isst.molecule.system.MoleculeSettings.RigidBonds.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import isst.model.Batch;
import isst.model.Constraints;
import isst.model.Model;
import isst.molecule.Topology.Angle;
import isst.molecule.Topology.Constraint;
import isst.molecule.constraint.ConstraintSet;
import isst.molecule.system.MoleculeSettings.RigidBonds;
import isst.molecule.system.MoleculeSettings.Solvent;
import isst.molecule.system.MoleculeSettings.Vectorise;
import isst.simd.Lanes;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MolecularDynamicsTest {
  @ParameterizedTest
  @CsvSource({
    "NONE, VACUUM, 0.0005",
    "H_BONDS, OBC2, 0.001",
    "ALL_BONDS, VACUUM, 0.002",
  })
  void energyDoesNotDriftWithoutFriction(RigidBonds rigid, Solvent solvent, double timeStep) {
    Model model = Systems.dipeptide().model(rigid, solvent, Double.POSITIVE_INFINITY);
    Trajectory warm = new Trajectory(model, timeStep, 20, 0).run(500);
    Trajectory isolated = new Trajectory(model, timeStep, 0, 0).from(warm).run(0);
    double[] before = meanEnergy(model, isolated);
    double[] after = meanEnergy(model, isolated.run(30_000));
    SummaryStatistics change = new SummaryStatistics();
    IntStream.range(0, Lanes.COUNT).forEach(lane -> change.addValue(after[lane] - before[lane]));
    // The integrator's error of order Δt² wanders as the energy moves between modes. A drift would
    // have one sign in every lane. For scale, kT is 2.5 kJ/mol and the kinetic energy about 60.
    assertThat(change.getStandardDeviation()).isLessThan(0.5);
    assertThat(change.getMean())
        .isCloseTo(0, within(4 * change.getStandardDeviation() / Math.sqrt(Lanes.COUNT)));
  }

  /** Two rigid bonds with a bending term: the angle's density follows from the mass metric. */
  @Test
  void aRigidTrimerSamplesItsKnownDistribution() {
    Sketch sketch =
        new Sketch().atom(0.15, 0, 0).atom(0, 0, 0).atom(0, 0.15, 0).fix(0, 1).fix(1, 2);
    sketch.angles.add(new Angle(0, 1, 2, 2, 5, 0, 0));
    double mean = 0;
    double norm = 0;
    for (double angle = 5e-4; angle < Math.PI; angle += 1e-3) {
      double energy = 2.5 * (angle - 2) * (angle - 2);
      double metric = Math.sqrt(4 - Math.pow(Math.cos(angle), 2));
      double density = Math.sin(angle) * metric * Math.exp(-Trajectory.BETA * energy);
      mean += energy * density;
      norm += density;
    }
    Trajectory trajectory = new Trajectory(sketch.build().model(NONE), 0.004, 5, 0).run(1000);
    SummaryStatistics samples = new SummaryStatistics();
    while (samples.getN() < 40_000) {
      Arrays.stream(trajectory.run(200).batch.energy).forEach(samples::addValue);
    }
    double error = samples.getStandardDeviation() / Math.sqrt((double) samples.getN());
    assertThat(samples.getMean()).isCloseTo(mean / norm, within(4 * error));
  }

  @Test
  void constraintsHoldOnATree() {
    assertConstraintsHold(Systems.helix(), 131);
  }

  @Test
  void constraintsHoldOnFusedRingsAndATriangle() {
    Sketch sketch = new Sketch();
    for (int k = 0; k < 10; k++) {
      sketch.atom(0.15 * (k / 2), 0.15 * (k % 2), 0.08 * (k / 2 % 2));
    }
    for (int k = 0; k < 8; k++) {
      sketch.fix(k, k + 2);
    }
    sketch.fix(0, 1).fix(5, 4).fix(8, 9);
    sketch.atom(2, 0, 0).atom(2.1, 0, 0).atom(2, 0.1, 0).fix(10, 11).fix(12, 11).fix(10, 12);
    assertConstraintsHold(sketch.build(), 14);
  }

  @Tag("needs-tools")
  @Test
  void constraintsHoldOnThePeptide() {
    Systems peptide = Systems.peptide("charmm27");
    assertConstraintsHold(peptide, peptide.topology().bonds().size());
  }

  @ParameterizedTest
  @EnumSource(Solvent.class)
  void aWalkerIgnoresItsLaneAndItsNeighbours(Solvent solvent) {
    Model model = Systems.dipeptide().model(ALL_BONDS, solvent, 0.7);
    Trajectory calm = new Trajectory(model, 0.002, 5, 0).run(50);
    // Here walker 1 is in lane 0, beside a broken walker, a hot one and one far too hot to solve.
    Trajectory wild = new Trajectory(model, 0.002, 5, 1);
    Random random = new Random(5);
    wild.batch.position[1] = Double.NaN;
    Lanes.set(wild.batch.velocity, 2, random.doubles(model.dimension(), -6, 6).toArray());
    Lanes.set(wild.batch.velocity, 3, random.doubles(model.dimension(), -900, 900).toArray());
    wild.run(50);
    assertThat(Systems.lane(wild.batch.position, 0))
        .isEqualTo(Systems.lane(calm.batch.position, 1));
    assertThat(Systems.lane(wild.batch.velocity, 0))
        .isEqualTo(Systems.lane(calm.batch.velocity, 1));
    assertThat(wild.batch.energy[0]).isEqualTo(calm.batch.energy[1]);
    assertThat(wild.batch.energy[1]).isNaN();
    assertThat(wild.batch.energy[2]).isFinite();
    assertThat(wild.batch.energy[3]).isNaN();
  }

  /** They get the same noise, so only rounding parts them, and the solver's tolerance. */
  @ParameterizedTest
  @CsvSource({"NONE, VACUUM, 0.0005", "H_BONDS, GBN2, 0.002", "ALL_BONDS, OBC2, 0.002"})
  void aSingleWalkerFollowsItsTwinInALane(RigidBonds rigid, Solvent solvent, double timeStep) {
    Systems system = Systems.tripeptide();
    Model single = system.across(Vectorise.ATOMS).model(rigid, solvent, 1.5);
    Batch alone = new Trajectory(single, timeStep, 20, 3).run(100).batch;
    Batch full = new Trajectory(system.model(rigid, solvent, 1.5), timeStep, 20, 2).run(100).batch;
    assertThat(alone.position).containsExactly(full.positionOf(1), within(2e-5));
    assertThat(alone.velocity).containsExactly(full.of(full.velocity, 1), within(2e-3));
  }

  @Test
  void aSingleWalkerThatIsTooHotToSolveGetsNoEnergy() {
    Model model = Systems.dipeptide().across(Vectorise.ATOMS).model(ALL_BONDS, Solvent.GBN2, 0.7);
    Trajectory wild = new Trajectory(model, 0.002, 5, 0);
    Random random = new Random(5);
    Arrays.setAll(wild.batch.velocity, k -> random.nextDouble(-900, 900));
    assertThat(wild.run(1).batch.energy[0]).isNaN();
  }

  @ParameterizedTest
  @EnumSource
  void positionsAndVelocitiesAreTheWholeState(Vectorise lanes) {
    Model model = Systems.dipeptide().across(lanes).model(H_BONDS, Solvent.OBC2, 0.7);
    Trajectory warm = new Trajectory(model, 0.002, 20, 0).run(50);
    Trajectory whole = new Trajectory(model, 0.002, 0, 0).from(warm).run(20);
    Trajectory resumed = new Trajectory(model, 0.002, 0, 0).from(whole);
    assertThat(resumed.run(20).batch.position).isEqualTo(whole.run(20).batch.position);
  }

  @ParameterizedTest
  @EnumSource
  void theSteadyStateAllocatesNothing(Vectorise lanes) {
    Systems everyTerm = Sketch.random(6, 12).across(lanes);
    List<Trajectory> systems =
        List.of(
            new Trajectory(everyTerm.model(NONE, Solvent.OBC2, 0.7), 1e-7, 1, 0),
            new Trajectory(Systems.dipeptide().across(lanes).model(ALL_BONDS), 0.002, 1, 0));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = Long.MAX_VALUE;
    // The JIT needs an unknown number of steps to finish.
    for (int attempt = 0; attempt < 500 && allocated > 0; attempt++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      systems.get(0).run(500);
      systems.get(1).run(500);
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).isZero();
  }

  private static void assertConstraintsHold(Systems system, int count) {
    List<Constraint> rods = new ConstraintSet(system.topology(), bond -> true).constraints();
    assertThat(rods).hasSize(count);
    for (Vectorise lanes : Vectorise.values()) {
      assertConstraintsHold(system.across(lanes).model(ALL_BONDS), rods);
    }
  }

  private static void assertConstraintsHold(Model model, List<Constraint> rods) {
    Trajectory trajectory = new Trajectory(model, 0.002, 20, 0);
    Constraints solver = model.newConstraints().orElseThrow();
    for (int round = 0; round < 10; round++) {
      Batch batch = trajectory.run(30).batch;
      solver.projectVelocities(batch);
      for (int lane = 0; lane < batch.walkers; lane++) {
        double[] q = batch.positionOf(lane);
        double[] v = batch.of(batch.velocity, lane);
        double speed = Math.sqrt(3 * Arrays.stream(v).map(x -> x * x).average().orElseThrow());
        for (Constraint rod : rods) {
          double rate = 0;
          for (int axis = 0; axis < 3; axis++) {
            int i = 3 * rod.i() + axis;
            int j = 3 * rod.j() + axis;
            rate += (q[j] - q[i]) * (v[j] - v[i]) / rod.length();
          }
          assertThat(Systems.distance(q, rod.i(), rod.j()) / rod.length())
              .isCloseTo(1, within(1e-6));
          assertThat(rate / speed).isCloseTo(0, within(1e-6));
        }
      }
    }
  }

  /** Each lane's total energy over 5000 steps, whose mean is free of the half-step lag. */
  private static double[] meanEnergy(Model model, Trajectory trajectory) {
    double[] masses = model.masses();
    double[] velocity = trajectory.batch.velocity;
    double[] mean = Lanes.rows(1);
    for (int step = 0; step < 5000; step++) {
      trajectory.step();
      for (int i = 0; i < velocity.length; i++) {
        mean[i % Lanes.COUNT] += masses[i / Lanes.COUNT] * velocity[i] * velocity[i] / 2 / 5000;
      }
      Arrays.setAll(mean, lane -> mean[lane] + trajectory.batch.energy[lane] / 5000);
    }
    return mean;
  }
}
