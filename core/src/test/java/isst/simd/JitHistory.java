package isst.simd;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.List;
import java.util.function.UnaryOperator;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorShape;

/** Earlier work that spoils the profiles of the Vector API's methods, which all callers share. */
enum JitHistory {
  /**
   * One kind of operator after another, as a series of formulas uses them. Each new kind
   * deoptimises the API's methods, and C2 stops trusting profiles where that happened often.
   */
  ONE_OPERATOR_AT_A_TIME {
    @Override
    void run() {
      DoubleVector one = DoubleVector.broadcast(Lanes.DOUBLES, 1.0);
      List<UnaryOperator<DoubleVector>> operators =
          List.of(x -> x.add(x), x -> x.sub(x), x -> x.blend(x, x.lt(x)), x -> x.sqrt());
      for (UnaryOperator<DoubleVector> operator : operators) {
        for (int call = 0; call < 20_000; call++) {
          operator.apply(one);
        }
      }
    }
  },

  /** Another library's vectors, of other widths, which leave no one class in the profiles. */
  OTHER_WIDTHS {
    @Override
    void run() {
      for (int call = 0; call < 1_000; call++) {
        for (VectorShape shape : VectorShape.values()) {
          useDoubles(shape);
          useFloats(shape);
        }
      }
    }
  };

  abstract void run();

  private static void useDoubles(VectorShape shape) {
    double[] values = new double[shape.vectorBitSize() / Double.SIZE];
    DoubleVector x = DoubleVector.fromArray(shape.withLanes(double.class), values, 0);
    x = x.add(x).sub(x).mul(x).div(x).fma(x, x).add(1.0).sub(1.0).mul(2.0).div(2.0).fma(1.0, 2.0);
    LongVector bits = x.blend(x.sqrt().abs().neg(), x.lt(x)).reinterpretAsLongs();
    bits = bits.lanewise(LSHL, 1).lanewise(XOR, bits).add(1).and(1).or(1);
    bits.reinterpretAsDoubles().intoArray(values, 0);
  }

  private static void useFloats(VectorShape shape) {
    float[] values = new float[shape.vectorBitSize() / Float.SIZE];
    FloatVector x = FloatVector.fromArray(shape.withLanes(float.class), values, 0);
    x = x.add(x).sub(x).mul(x).div(x).fma(x, x).add(1f).sub(1f).mul(2f).fma(1f, 2f);
    IntVector bits = x.blend(x.sqrt().abs().neg(), x.lt(x)).reinterpretAsInts();
    bits = bits.lanewise(LSHL, 1).lanewise(XOR, bits).add(bits).sub(bits).and(bits).or(bits);
    bits.min(bits).max(bits).add(1).sub(1).and(1).reinterpretAsFloats().intoArray(values, 0);
  }
}
