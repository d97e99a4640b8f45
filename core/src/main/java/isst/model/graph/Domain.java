package isst.model.graph;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The iterations of a sum that stays a loop. Those of an inner sum are numbered straight through,
 * one outer iteration after another, so its bounds may differ from one to the next.
 */
public final class Domain {
  /** What lies outside all loops, and has one iteration. */
  public static final Domain ROOT = new Domain();

  private final @Nullable Domain parent;
  private final int depth;
  private final int[] starts;

  private Domain() {
    parent = null;
    depth = 0;
    starts = new int[] {0, 1};
  }

  /**
   * Creates a loop within another.
   *
   * @param starts its first iteration within each of the parent's, and then its size
   */
  public Domain(Domain parent, int[] starts) {
    this.parent = parent;
    depth = parent.depth + 1;
    this.starts = starts;
  }

  /** The number of iterations. */
  public int size() {
    return starts[starts.length - 1];
  }

  /** Whether this is no loop. */
  public boolean isRoot() {
    return parent == null;
  }

  /** The loop that holds this one. */
  public Domain parent() {
    return requireNonNull(parent);
  }

  /** The loop that holds this one and lies in no other, which may be this one. */
  public Domain outermost() {
    return depth <= 1 ? this : parent().outermost();
  }

  /** Whether another loop is this one, or lies within it. */
  public boolean holds(Domain other) {
    return other.depth > depth ? holds(other.parent()) : equals(other);
  }

  /** Returns the inner of two loops, one of which holds the other. */
  public Domain innermost(Domain other) {
    return other.depth > depth ? other : this;
  }

  /** Returns its first iteration within one of an enclosing loop's, or past that loop's last. */
  public int first(Domain outer, int iteration) {
    return outer.depth == depth ? iteration : starts[parent().first(outer, iteration)];
  }

  /** Returns the iteration of an enclosing loop that each of its own lies in. */
  public int[] within(Domain outer) {
    int[] iterations = new int[size()];
    for (int i = 0; i < outer.size(); i++) {
      Arrays.fill(iterations, first(outer, i), first(outer, i + 1), i);
    }
    return iterations;
  }
}
