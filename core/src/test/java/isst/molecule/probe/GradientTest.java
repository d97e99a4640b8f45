package isst.molecule.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputFiles;
import isst.model.Batch;
import isst.model.CollectiveVariable;
import isst.model.Model;
import isst.molecule.Topology;
import isst.molecule.format.WholeSystems;
import isst.molecule.system.MoleculeModel;
import isst.molecule.system.MoleculeSettings;
import isst.simd.Lanes;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds each observable's gradient to central differences of its value. */
class GradientTest {
  private static final Path FOLDER = Path.of("src/test/resources/reference/dipeptide");
  private static final Topology DIPEPTIDE =
      WholeSystems.readTopology(FOLDER.resolve("dipeptide.top"), List.of(), InputFiles.onDisk());
  private static final double[] START =
      WholeSystems.readCoordinates(FOLDER.resolve("dipeptide.gro"), DIPEPTIDE, InputFiles.onDisk());
  private static final int[] HEAVY =
      Probes.builder(DIPEPTIDE, START).members(Probes.AtomGroup.HEAVY);

  private static final Model ONE_WALKER =
      new MoleculeModel(
          DIPEPTIDE,
          List.of(START),
          new MoleculeSettings(
              MoleculeSettings.RigidBonds.NONE,
              Optional.empty(),
              OptionalDouble.empty(),
              false,
              MoleculeSettings.Vectorise.ATOMS),
          Probes.builder(DIPEPTIDE, START).build());

  /** In nm. */
  private static final double STEP = 1e-5;

  /** Returns the start, scaled along each axis. */
  private static double[] scaled(double... factors) {
    return IntStream.range(0, START.length).mapToDouble(k -> START[k] * factors[k % 3]).toArray();
  }

  static Stream<ProbeSpec> probes() {
    return Stream.of(
        new DistanceProbe(0, 16),
        new AngleProbe(6, 8, 14),
        new DihedralProbe(4, 6, 8, 14),
        new DihedralProbe(0, 4, 6, 8),
        ProbeSpec.Gyration.of(DIPEPTIDE, IntStream.range(0, START.length / 3).toArray()),
        ProbeSpec.Rmsd.of(HEAVY, START),
        ProbeSpec.Rmsd.of(HEAVY, scaled(1, 1, -1)),
        ProbeSpec.Rmsd.of(HEAVY, scaled(1, 1, 0)));
  }

  /** Gives each lane a shape of its own, and turns every other one. */
  private static Batch shaken() {
    Batch batch = new Batch(START.length);
    Random random = new Random(1);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      for (int k = 0; k < START.length; k++) {
        int from = k - k % 3 + (k + lane) % 3;
        batch.position[Lanes.at(k, lane)] = START[from] + 0.02 * random.nextGaussian();
      }
    }
    return batch;
  }

  private static double[] gradient(CollectiveVariable variable, Batch batch, double[] factors) {
    double[] gradient = Lanes.rows(START.length);
    variable.measure(batch);
    variable.addGradient(batch, factors, gradient);
    return gradient;
  }

  private static void assertMatches(ProbeSpec probe, double step, double tolerance) {
    Batch batch = shaken();
    CollectiveVariable variable = ProbeVariable.of(probe, Optional.empty());
    double[] factors =
        IntStream.range(0, Lanes.COUNT).mapToDouble(lane -> (lane - 3) / 4.0).toArray();
    double[] gradient = gradient(variable, batch, factors);
    double[] differences = new double[gradient.length];
    for (int at = 0; at < gradient.length; at++) {
      int lane = at % Lanes.COUNT;
      double here = batch.position[at];
      batch.position[at] = here + step;
      double above = variable.measure(batch)[lane];
      batch.position[at] = here - step;
      double change = Math.IEEEremainder(above - variable.measure(batch)[lane], 360);
      batch.position[at] = here;
      differences[at] = factors[lane] * change / (2 * step);
    }
    double largest = Arrays.stream(differences).map(Math::abs).max().orElseThrow();
    assertThat(largest).isPositive();
    assertThat(gradient).containsExactly(differences, within(tolerance * largest));
  }

  @ParameterizedTest
  @MethodSource("probes")
  void matchesFiniteDifferences(ProbeSpec probe) {
    assertMatches(probe, STEP, 1e-6);
  }

  /** The quartic's root is then repeated, so the RMSD itself has only half its digits. */
  @Test
  void aLinearReferenceHasAGradientToo() {
    assertMatches(ProbeSpec.Rmsd.of(HEAVY, scaled(1, 0, 0)), 1e-3, 1e-3);
  }

  @ParameterizedTest
  @MethodSource("probes")
  void oneWalkerByItselfGivesTheBitsOfItsLane(ProbeSpec probe) {
    Batch batch = shaken();
    double[] factors = Lanes.rows(1);
    factors[1] = 1;
    ProbeVariable lanes = ProbeVariable.of(probe, Optional.empty());
    double[] expected = batch.of(gradient(lanes, batch, factors), 1);
    ProbeVariable single = ProbeVariable.of(probe, Optional.empty());
    Batch alone = new Batch(ONE_WALKER);
    alone.fill(batch.positionOf(1));
    assertThat(single.measure(alone)[0]).isEqualTo(lanes.values[1]);
    double[] gradient = new double[START.length];
    single.addGradient(alone, new double[] {1}, gradient);
    assertThat(gradient).isEqualTo(expected);
  }

  @Test
  void aCuspAddsNothing() {
    double[] line = scaled(1, 0, 0);
    Batch batch = new Batch(line.length);
    batch.fill(line);
    double[] ones = Lanes.rows(1);
    Arrays.fill(ones, 1);
    for (ProbeSpec probe :
        List.of(
            new AngleProbe(0, 4, 8),
            new DihedralProbe(0, 4, 6, 8),
            ProbeSpec.Rmsd.of(HEAVY, line))) {
      assertThat(gradient(ProbeVariable.of(probe, Optional.empty()), batch, ones)).containsOnly(0);
    }
  }

  @Test
  void anAngleIsAtItsMiddleAtom() {
    double[] corner = {1, 0, 0, 0, 0, 0, -1, 1, 0};
    assertThat(ProbeVariable.of(new AngleProbe(0, 1, 2), Optional.empty()).measure(corner, 1, 1)[0])
        .isCloseTo(135, within(1e-12));
  }
}
