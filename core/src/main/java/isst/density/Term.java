package isst.density;

/** One term of the {@link SampledDensity}. Immutable. */
public sealed interface Term permits LadderTerm, WindowTerm, ExactTerm, PathTerm {
  /** Adds the kernels that evaluate this term at the walkers of a batch. */
  void addTo(BatchDensity density);
}
