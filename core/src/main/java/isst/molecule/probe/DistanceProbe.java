package isst.molecule.probe;

/** A distance, in nm. */
record DistanceProbe(int i, int j) implements FewAtomProbe {
  @Override
  public double value(WalkerView walker) {
    return walker.distance(i, j);
  }

  @Override
  public void addGradient(WalkerView walker, double factor, double[] gradient) {
    double distance = value(walker);
    for (int axis = 0; axis < 3 && distance > 0; axis++) {
      double slope = factor * walker.span(i, j, axis) / distance;
      gradient[walker.at(i, axis)] -= slope;
      gradient[walker.at(j, axis)] += slope;
    }
  }
}
