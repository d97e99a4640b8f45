package isst.molecule.probe;

/** The angle at atom j, in degrees from 0 to 180. */
record AngleProbe(int i, int j, int k) implements FewAtomProbe {
  @Override
  public double value(WalkerView walker) {
    double sine = Math.sqrt(walker.normalSquared(i, j, k));
    return Math.toDegrees(StrictMath.atan2(sine, walker.dot(j, i, j, k)));
  }

  /**
   * With u and v the vectors from atom j to atoms i and k, the gradient on atom i is (u (u·v)/u² −
   * v) / |u × v|.
   */
  @Override
  public void addGradient(WalkerView walker, double factor, double[] gradient) {
    double area = Math.sqrt(walker.normalSquared(i, j, k));
    double scale = Math.toDegrees(factor) / area;
    double alongU = walker.dot(j, i, j, k) / walker.dot(j, i, j, i);
    double alongV = walker.dot(j, i, j, k) / walker.dot(j, k, j, k);
    for (int axis = 0; axis < 3 && area > 0; axis++) {
      double u = walker.span(j, i, axis);
      double v = walker.span(j, k, axis);
      double first = scale * (alongU * u - v);
      double last = scale * (alongV * v - u);
      gradient[walker.at(i, axis)] += first;
      gradient[walker.at(j, axis)] -= first + last;
      gradient[walker.at(k, axis)] += last;
    }
  }
}
