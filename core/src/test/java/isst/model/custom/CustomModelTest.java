package isst.model.custom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.input.InputException;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Public, as the classes in it must be for loading. */
public class CustomModelTest {
  private static final String INITIALISED = "isst.test.initialised";

  /** A spring that scribbles on its position, and adds to its gradient. */
  public static class Spring implements Potential {
    private final double stiffness;
    private final int dimension;
    private final double mass;
    private final String observable;

    public Spring(Parameters parameters) {
      stiffness = parameters.getDouble("stiffness");
      dimension = parameters.getInt("dimension", 1);
      mass = parameters.getDoubles("inertia.masses", new double[] {1})[0];
      observable = parameters.getString("observable", "angle");
      if (parameters.getBoolean("broken", false)) {
        throw new IllegalStateException("snapped");
      }
    }

    @Override
    public int dimension() {
      return dimension;
    }

    @Override
    public double energy(double[] position, double[] gradient) {
      double x = position[0];
      assertThat(x).isNotNaN();
      position[0] = Double.NaN;
      gradient[0] += stiffness * x;
      return stiffness * x * x / 2;
    }

    @Override
    public double untempered(double[] position, double[] gradient) {
      gradient[0] += 3;
      return 3 * position[0];
    }

    @Override
    public void start(double[] position, RandomSource random) {
      position[0] += random.uniform();
    }

    @Override
    public double mass(int index) {
      return mass;
    }

    @Override
    public List<String> observables() {
      return List.of(observable);
    }

    @Override
    public void observe(double[] position, double[] values) {
      values[0] = position[0];
    }

    @Override
    public void wrap(double[] position) {
      position[0] %= 4;
    }
  }

  /** V = xy and U = y, across lanes. */
  public static class Saddle implements LanePotential {
    @Override
    public int dimension() {
      return 2;
    }

    @Override
    public void energies(int lanes, double[] positions, double[] energies, double[] gradients) {
      for (int lane = 0; lane < lanes; lane++) {
        assertThat(positions[lane]).isNotNaN();
        energies[lane] += positions[lane] * positions[lanes + lane];
        gradients[lane] += positions[lanes + lane];
        gradients[lanes + lane] += positions[lane];
      }
      Arrays.fill(positions, Double.NaN);
    }

    @Override
    public void untemperedEnergies(
        int lanes, double[] positions, double[] energies, double[] gradients) {
      System.arraycopy(positions, lanes, energies, 0, lanes);
      Arrays.fill(gradients, lanes, 2 * lanes, 1);
    }
  }

  /** Not a potential, so it must never be initialised. */
  public static class Stranger {
    static {
      System.setProperty(INITIALISED, "yes");
    }
  }

  private static CustomModel load(Class<?> type, Map<String, Object> settings) {
    return CustomModel.load(type.getName(), settings, type.getClassLoader());
  }

  /** Evaluates twice, with two live walkers and NaN in the idle lanes. */
  private static Batch evaluate(Evaluator evaluator, double[] first, double[] second) {
    Batch batch = new Batch(first.length);
    batch.walkers = 2;
    Arrays.fill(batch.position, Double.NaN);
    Lanes.set(batch.position, 0, first);
    Lanes.set(batch.position, 1, second);
    evaluator.evaluate(batch);
    evaluator.evaluate(batch);
    return batch;
  }

  @Test
  void adaptsAScalarPotential() {
    Model model =
        load(Spring.class, Map.of("stiffness", "2", "inertia", Map.of("masses", List.of(7))));
    Evaluator evaluator = model.newEvaluator();
    Batch batch = evaluate(evaluator, new double[] {1}, new double[] {5});
    assertThat(batch.energy).startsWith(1, 25);
    assertThat(batch.gradient).startsWith(2, 10);
    assertThat(batch.untemperedGradient).startsWith(3, 3);
    double[] values = Lanes.rows(1);
    evaluator.observe(batch, values);
    assertThat(values).startsWith(1, 1);
    assertThat(batch.position).startsWith(1, 5);
    evaluator.wrap(batch);
    assertThat(batch.position).startsWith(1, 1);
    double[] start = {9};
    model.start(start, () -> 0.25);
    assertThat(start).containsExactly(0.25);
    assertThat(model.masses()).containsExactly(7);
    assertThat(model.hasUntemperedTerm()).isTrue();
  }

  @Test
  void adaptsALanePotential() {
    Model model = load(Saddle.class, Map.of());
    Batch batch = evaluate(model.newEvaluator(), new double[] {2, 3}, new double[] {5, 7});
    assertThat(batch.energy).startsWith(6, 35);
    assertThat(batch.gradient).startsWith(3, 7);
    assertThat(batch.untemperedGradient[Lanes.COUNT + 1]).isEqualTo(1);
    assertThat(GradientCheck.of(model))
        .isEqualTo(new GradientCheck.CheckResult(20, Optional.empty()));
    assertThat(new Saddle().energy(new double[] {2, 3}, new double[2])).isEqualTo(6);
  }

  @Test
  void reportsKeysThatWereNeverRead() {
    assertThat(load(Spring.class, Map.of("stiffness", 1, "dimensions", 2)).unknownKeys())
        .isEqualTo(Map.of("dimensions", " Did you mean 'dimension'?"));
    assertThat(load(Saddle.class, Map.of("k", 1)).unknownKeys()).isEqualTo(Map.of("k", ""));
  }

  static Stream<Arguments> badSettings() {
    return Stream.of(
        Arguments.of("dimension", 0, "dimension() must be from 1"),
        Arguments.of("dimension", 1.5, "'dimension' must be a whole number"),
        Arguments.of("inertia.masses", List.of(-1), "mass(0) must be positive"),
        Arguments.of("inertia.masses", List.of("heavy"), "a list of finite numbers, not 'heavy'"),
        Arguments.of("observable", "a b", "'a b' is not a name"),
        Arguments.of("observable", "energy", "a column of every run"),
        Arguments.of("broken", 2, "true or false"),
        Arguments.of("broken", true, "IllegalStateException: snapped"));
  }

  @ParameterizedTest
  @MethodSource("badSettings")
  void refusesBadSettings(String key, Object value, String message) {
    assertThatThrownBy(() -> load(Spring.class, Map.of("stiffness", 1, key, value)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesUnsuitableClasses() {
    assertThatThrownBy(() -> CustomModel.load("no.Such", Map.of(), getClass().getClassLoader()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--jars");
    assertThatThrownBy(() -> load(Stranger.class, Map.of())).hasMessageContaining("not implement");
    assertThat(System.getProperty(INITIALISED)).isNull();
    assertThatThrownBy(() -> load(LanePotential.class, Map.of())).hasMessageContaining("abstract");
    assertThatThrownBy(() -> load(Spring.class, Map.of("stifness", 1)))
        .hasMessageContaining("'stiffness' is required. Is 'stifness' a misspelling");
  }
}
