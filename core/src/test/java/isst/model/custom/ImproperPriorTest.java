package isst.model.custom;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class ImproperPriorTest {
  /** An angle, which it wraps, and a length. */
  private static class Pendulum implements LanePotential {
    @Override
    public int dimension() {
      return 2;
    }

    @Override
    public void energies(int lanes, double[] positions, double[] energies, double[] gradients) {}

    @Override
    public void wrap(double[] position) {
      while (position[0] > Math.PI) {
        position[0] -= 2 * Math.PI;
      }
    }
  }

  private static Optional<String> improperWith(ToDoubleFunction<Double> ofLength) {
    return new CustomModel(
            () ->
                new Pendulum() {
                  @Override
                  public double untempered(double[] position, double[] gradient) {
                    return ofLength.applyAsDouble(position[1]);
                  }
                })
        .improperCoordinate();
  }

  @Test
  void aCoordinateNeedsAWrapOrAPriorThatFalls() {
    assertThat(new CustomModel(Pendulum::new).improperCoordinate()).contains("position[1]");
    assertThat(improperWith(x -> Math.log1p(Math.abs(x)))).contains("position[1]");
    assertThat(improperWith(x -> Math.log1p(x * x))).isEmpty();
  }

  @Test
  void aClassThatRefusesFarPositionsRaisesNoAlarm() {
    assertThat(improperWith(x -> Math.toIntExact(Math.round(x)))).isEmpty();
  }

  @Test
  void aPriorOnLanesIsProbedToo() {
    class Held extends Pendulum {
      @Override
      public void untemperedEnergies(int lanes, double[] x, double[] energies, double[] slopes) {
        for (int lane = 0; lane < lanes; lane++) {
          energies[lane] = Math.abs(x[lanes + lane]);
        }
      }
    }
    assertThat(new CustomModel(Held::new).improperCoordinate()).isEmpty();
  }
}
