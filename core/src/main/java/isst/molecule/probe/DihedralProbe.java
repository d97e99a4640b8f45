package isst.molecule.probe;

/** A dihedral, in degrees from −180 to 180. */
record DihedralProbe(int i, int j, int k, int l) implements FewAtomProbe {
  @Override
  public double value(WalkerView walker) {
    return walker.dihedral(i, j, k, l);
  }

  /**
   * The gradient on each outer atom is along the normal of its plane. The inner atoms balance those
   * by the lever rule, which leaves no net force or torque.
   */
  @Override
  public void addGradient(WalkerView walker, double factor, double[] gradient) {
    double axisSquared = walker.dot(j, k, j, k);
    double scale = Math.toDegrees(factor) * Math.sqrt(axisSquared);
    double nearSquared = walker.normalSquared(i, j, k);
    double farSquared = walker.normalSquared(j, k, l);
    double nearLever = walker.dot(i, j, j, k) / axisSquared;
    double farLever = walker.dot(k, l, j, k) / axisSquared;
    for (int axis = 0; axis < 3 && nearSquared > 0 && farSquared > 0; axis++) {
      double first = -scale * walker.normal(i, j, k, axis) / nearSquared;
      double last = scale * walker.normal(j, k, l, axis) / farSquared;
      double shifted = farLever * last - nearLever * first;
      gradient[walker.at(i, axis)] += first;
      gradient[walker.at(j, axis)] += shifted - first;
      gradient[walker.at(k, axis)] -= shifted + last;
      gradient[walker.at(l, axis)] += last;
    }
  }
}
