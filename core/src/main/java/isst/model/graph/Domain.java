package isst.model.graph;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The iteration space of a recurrence, or of a sum that is not unrolled. An inner loop's iterations
 * are numbered consecutively across all the outer iterations, so its bounds may depend on the outer
 * index.
 */
public final class Domain {
  /** The domain of nodes outside all loops. It has one iteration. */
  public static final Domain ROOT = new Domain();

  private final @Nullable Domain parent;
  private final int depth;
  private final int[] starts;

  /** The first iteration of each wave. It is empty unless iterations depend on one another. */
  private final BitSet waves;

  private final boolean isBackward;

  /** The array that this loop fills and reads, once it has been made. */
  @Nullable Node scan;

  private Domain() {
    waves = new BitSet();
    isBackward = false;
    parent = null;
    depth = 0;
    starts = new int[] {0, 1};
  }

  /**
   * Creates a loop nested in another.
   *
   * @param starts the new loop's first iteration for each iteration of the parent, followed by the
   *     new loop's total size
   */
  public Domain(Domain parent, int[] starts) {
    this(parent, starts, new BitSet(), false);
  }

  private Domain(Domain parent, int[] starts, BitSet waves, boolean isBackward) {
    this.waves = waves;
    this.isBackward = isBackward;
    this.parent = parent;
    depth = parent.depth + 1;
    this.starts = starts;
  }

  /**
   * Returns the loop of a recurrence. Its iterations come in <em>waves</em>, and each may use the
   * results of earlier waves.
   *
   * @param waves the first iteration of each wave
   */
  public static Domain inWaves(int size, BitSet waves) {
    return new Domain(ROOT, new int[] {0, size}, waves, false);
  }

  /** Returns a loop with the same iterations inside another parent, whose last wave runs first. */
  Domain rewound(Domain otherParent) {
    return new Domain(otherParent, starts, waves, true);
  }

  /** Whether an iteration must not run together with the one before it. */
  public boolean startsWave(int iteration) {
    return waves.get(iteration);
  }

  /** Whether the last wave must run first. */
  public boolean isBackward() {
    return isBackward;
  }

  /** The number of iterations. */
  public int size() {
    return starts[starts.length - 1];
  }

  /** Whether this is {@link #ROOT}, the domain outside all loops. */
  public boolean isRoot() {
    return parent == null;
  }

  /** The number of loops that make up this one: 1 if it is not nested. */
  int depth() {
    return depth;
  }

  /** The loop that directly encloses this one. */
  public Domain parent() {
    return requireNonNull(parent);
  }

  /** The outermost loop that encloses this one, or this loop if it is not nested. */
  public Domain outermost() {
    return depth <= 1 ? this : parent().outermost();
  }

  /** Whether {@code other} is this loop, or is nested in it. */
  public boolean encloses(Domain other) {
    return other.depth > depth ? encloses(other.parent()) : equals(other);
  }

  /** Returns the inner of this loop and {@code other}. One of them must enclose the other. */
  public Domain innermost(Domain other) {
    return other.depth > depth ? other : this;
  }

  /**
   * Returns this loop's first iteration within the given iteration of an enclosing loop. For {@code
   * iteration == outer.size()}, it returns this loop's size.
   */
  public int first(Domain outer, int iteration) {
    return outer.depth == depth ? iteration : starts[parent().first(outer, iteration)];
  }

  /** For each iteration of this loop, returns the iteration of {@code outer} that contains it. */
  public int[] within(Domain outer) {
    int[] iterations = new int[size()];
    for (int i = 0; i < outer.size(); i++) {
      Arrays.fill(iterations, first(outer, i), first(outer, i + 1), i);
    }
    return iterations;
  }
}
