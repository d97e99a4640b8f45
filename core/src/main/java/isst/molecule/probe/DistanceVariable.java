package isst.molecule.probe;

/** A distance, in nm. */
final class DistanceVariable extends FewAtomVariable {
  private final int i;
  private final int j;

  DistanceVariable(ProbeSpec.Distance probe) {
    i = probe.i();
    j = probe.j();
  }

  @Override
  double value(WalkerView walker) {
    return walker.distance(i, j);
  }

  @Override
  void addGradient(WalkerView walker, double factor, double[] gradient) {
    double distance = values[walker.lane()];
    for (int axis = 0; axis < 3 && distance > 0; axis++) {
      double slope = factor * walker.span(i, j, axis) / distance;
      gradient[walker.at(i, axis)] -= slope;
      gradient[walker.at(j, axis)] += slope;
    }
  }
}
