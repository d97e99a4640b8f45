package isst.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The number of walkers in a batch, and the layout of their data in SIMD lanes.
 *
 * <p>A <i>lane array</i> holds value {@code k} of the walker in lane {@code l} at {@code k * COUNT
 * + l}. Each <i>row</i> of {@link #COUNT} values is one float vector, or two double vectors.
 */
public final class Lanes {
  public static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  public static final VectorSpecies<Float> FLOATS = DOUBLES.withLanes(float.class);
  public static final VectorSpecies<Integer> INTS = DOUBLES.withLanes(int.class);

  /** A float species with as many lanes as a double vector, for converting between the two. */
  public static final VectorSpecies<Float> HALF_FLOATS =
      VectorSpecies.of(float.class, VectorShape.forBitSize(DOUBLES.vectorBitSize() / 2));

  // The exact classes of the vectors. The package's comment says where to cast to them, and why.
  public static final Class<? extends DoubleVector> F64 = DoubleVector.zero(DOUBLES).getClass();
  public static final Class<? extends FloatVector> F32 = FloatVector.zero(FLOATS).getClass();
  public static final Class<? extends IntVector> I32 = IntVector.zero(INTS).getClass();
  static final Class<? extends LongVector> I64 =
      LongVector.zero(DOUBLES.withLanes(long.class)).getClass();
  static final Class<? extends FloatVector> H32 = FloatVector.zero(HALF_FLOATS).getClass();

  /** Walkers in a batch: 16 with AVX-512, 8 with AVX2. */
  public static final int COUNT = FLOATS.length();

  /** Lanes in one double vector. */
  public static final int HALF = DOUBLES.length();

  private Lanes() {}

  /** Returns a zeroed lane array. */
  public static double[] rows(int count) {
    return new double[count * COUNT];
  }

  /** Returns the index of a walker's value in a lane array. */
  public static int at(int row, int lane) {
    return row * COUNT + lane;
  }

  /** Copies one walker's values into its lane. */
  public static void set(double[] rows, int lane, double[] values) {
    for (int k = 0; k < values.length; k++) {
      rows[k * COUNT + lane] = values[k];
    }
  }

  /** Copies one walker's values out of its lane. */
  public static void get(double[] rows, int lane, double[] values) {
    for (int k = 0; k < values.length; k++) {
      values[k] = rows[k * COUNT + lane];
    }
  }
}
