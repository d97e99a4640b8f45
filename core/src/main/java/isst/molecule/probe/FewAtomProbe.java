package isst.molecule.probe;

/** An observable of two to four atoms, which needs no scratch space. */
sealed interface FewAtomProbe extends ProbeSpec permits DistanceProbe, AngleProbe, DihedralProbe {
  double value(WalkerView walker);

  /** Adds {@code factor} times the gradient of the value. */
  void addGradient(WalkerView walker, double factor, double[] gradient);
}
