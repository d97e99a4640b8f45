package isst.model.expression;

import isst.model.graph.Domain;
import isst.model.graph.Node;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The active iterations of a loop: those in which a subexpression is used. In the others it lies in
 * a branch that is not taken, where a bad index or a missing value is not an error.
 */
final class Iterations {
  final Domain loop;
  private final BitSet active;
  private final Map<Domain, BitSet> projections = new HashMap<>();

  private Iterations(Domain loop, BitSet active) {
    this.loop = loop;
    this.active = active;
    projections.put(loop, active);
  }

  static Iterations all(Domain loop) {
    BitSet active = new BitSet();
    active.set(0, loop.size());
    return new Iterations(loop, active);
  }

  boolean isEmpty() {
    return active.isEmpty();
  }

  /** Returns the active iterations in which a compile-time condition equals {@code wanted}. */
  Iterations where(Node condition, boolean wanted) {
    double[] values = condition.numbers(loop);
    BitSet kept = new BitSet();
    active.stream().filter(i -> (values[i] != 0) == wanted).forEach(kept::set);
    return kept.equals(active) ? this : new Iterations(loop, kept);
  }

  /** Returns the iterations of an enclosing loop that contain an active iteration. */
  BitSet of(Domain outer) {
    return projections.computeIfAbsent(
        outer,
        unused -> {
          int[] within = loop.within(outer);
          BitSet holding = new BitSet();
          active.stream().forEach(i -> holding.set(within[i]));
          return holding;
        });
  }

  /** Returns the first active iteration within the given iteration of an enclosing loop. */
  int firstWithin(Domain outer, int iteration) {
    return active.nextSetBit(loop.first(outer, iteration));
  }
}
