package isst.search;

import isst.fitting.Matrices;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/**
 * Minimises a function by limited-memory BFGS, with steps that backtrack. The caller evaluates each
 * {@link #point}, so that several searches can share a batch.
 */
final class Lbfgs {
  private static final int MEMORY = 12;

  static final int MAX_EVALUATIONS = 100;

  /** The first step is short, so that it does not leap over a narrow well. */
  private static final double FIRST_STEP = 0.01;

  /** The search ends when the predicted decrease from the next step is less than this. */
  private static final double TOLERANCE = 1e-6;

  private final Deque<double[][]> stepsAndChanges = new ArrayDeque<>();
  private double[] best;
  private double value = Double.POSITIVE_INFINITY;
  private double[] gradient;
  private double[] step;

  /** The inverse of the curvature along the last step. */
  private double invCurvature;

  private int evaluations;
  private boolean done;

  Lbfgs(int dimension) {
    best = new double[dimension];
    gradient = new double[dimension];
    step = new double[dimension];
  }

  boolean isDone() {
    return done;
  }

  /** The lowest value so far. */
  double value() {
    return value;
  }

  int evaluations() {
    return evaluations;
  }

  /** The point to evaluate next, or the lowest point found once the search is done. */
  double[] point() {
    return done ? best : Matrices.plus(best, 1, step);
  }

  /** About the width of the well that the search ended in. */
  double width() {
    return Math.sqrt(invCurvature);
  }

  /** Takes the function's value and gradient at {@link #point}. */
  void tell(double newValue, double[] newGradient) {
    boolean usable = Double.isFinite(newValue + Matrices.dot(newGradient, newGradient));
    if (usable && newValue < value + 1e-4 * Matrices.dot(gradient, step)) {
      accept(newValue, newGradient);
    } else {
      step = Matrices.scaled(0.25, step);
    }
    double gain = -Matrices.dot(gradient, step);
    done =
        ++evaluations == MAX_EVALUATIONS || !(gain > (stepsAndChanges.isEmpty() ? 0 : TOLERANCE));
  }

  private void accept(double newValue, double[] newGradient) {
    double[] change = Matrices.plus(newGradient, -1, gradient);
    double curvature = Matrices.dot(step, change);
    if (evaluations == 0) {
      invCurvature = Math.min(1, FIRST_STEP / Math.sqrt(Matrices.dot(newGradient, newGradient)));
    } else if (curvature > 0) {
      invCurvature = curvature / Matrices.dot(change, change);
      stepsAndChanges.addFirst(new double[][] {step, change});
      if (stepsAndChanges.size() > MEMORY) {
        stepsAndChanges.removeLast();
      }
    } else {
      stepsAndChanges.clear();
      invCurvature *= 4;
    }
    best = point();
    value = newValue;
    gradient = newGradient;
    double longest = 100 * Math.sqrt(Matrices.dot(step, step)) + FIRST_STEP;
    step = newtonStep();
    step = Matrices.scaled(Math.min(1, longest / Math.sqrt(Matrices.dot(step, step))), step);
  }

  /** Returns the quasi-Newton step, by Nocedal's two-loop recursion. */
  private double[] newtonStep() {
    double[] direction = Matrices.scaled(-1, gradient);
    Deque<Double> alphas = new ArrayDeque<>();
    for (double[][] pair : stepsAndChanges) {
      alphas.push(Matrices.dot(pair[0], direction) / Matrices.dot(pair[0], pair[1]));
      Matrices.addTo(direction, -alphas.getFirst(), pair[1]);
    }
    direction = Matrices.scaled(invCurvature, direction);
    for (Iterator<double[][]> oldest = stepsAndChanges.descendingIterator(); oldest.hasNext(); ) {
      double[][] pair = oldest.next();
      double beta = Matrices.dot(pair[1], direction) / Matrices.dot(pair[0], pair[1]);
      Matrices.addTo(direction, alphas.pop() - beta, pair[0]);
    }
    return direction;
  }
}
