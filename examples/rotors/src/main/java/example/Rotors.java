package example;

import isst.model.custom.Parameters;
import isst.model.custom.Potential;
import java.util.List;

/** A ring of rotors, each coupled to the next: V = −J Σ cos(θ[i+1] − θ[i]). */
public final class Rotors implements Potential {
  private static final double TURN = 2 * Math.PI;

  private final int rotors;
  private final double coupling;

  /** Reads the keys under {@code system}. */
  public Rotors(Parameters parameters) {
    rotors = parameters.getInt("rotors");
    coupling = parameters.getDouble("coupling", 1);
  }

  @Override
  public int dimension() {
    return rotors;
  }

  @Override
  public double energy(double[] angles, double[] gradient) {
    double energy = 0;
    for (int i = 0; i < rotors; i++) {
      int next = (i + 1) % rotors;
      double twist = twist(angles, i);
      double torque = coupling * StrictMath.sin(twist);
      energy -= coupling * StrictMath.cos(twist);
      gradient[next] += torque;
      gradient[i] -= torque;
    }
    return energy;
  }

  @Override
  public void start(double[] angles, RandomSource random) {
    for (int i = 0; i < rotors; i++) {
      angles[i] = TURN * (random.uniform() - 0.5);
    }
  }

  @Override
  public void wrap(double[] angles) {
    for (int i = 0; i < rotors; i++) {
      angles[i] = wrapped(angles[i]);
    }
  }

  @Override
  public String coordinateName(int index) {
    return "theta[" + index + "]";
  }

  @Override
  public List<String> observables() {
    return List.of("winding_squared");
  }

  /** The winding number counts the whole turns made on the way round the ring. */
  @Override
  public void observe(double[] angles, double[] values) {
    double total = 0;
    for (int i = 0; i < rotors; i++) {
      total += twist(angles, i);
    }
    double winding = Math.rint(total / TURN);
    values[0] = winding * winding;
  }

  private double twist(double[] angles, int i) {
    return wrapped(angles[(i + 1) % rotors] - angles[i]);
  }

  private static double wrapped(double angle) {
    return angle - TURN * Math.rint(angle / TURN);
  }
}
