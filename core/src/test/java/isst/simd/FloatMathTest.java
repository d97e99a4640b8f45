package isst.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class FloatMathTest {
  private static final int LENGTH = 1 << 14;

  private final Random random = new Random(1);
  private final float[] out = new float[LENGTH];

  @Test
  void exp() {
    float[] in = fill(i -> random.nextDouble(-80, 80));
    FloatMath.exp(in, out, 0, LENGTH);
    for (int i = 0; i < LENGTH; i++) {
      assertThat(out[i] / Math.exp(in[i])).isCloseTo(1, within(3e-7));
    }
  }

  @Test
  void log() {
    float[] in = fill(i -> Math.exp(random.nextDouble(-1, 1) * (i % 2 == 0 ? 80 : 1)));
    float[] logs = in.clone();
    FloatMath.log(logs, logs.length);
    for (int i = 0; i < LENGTH; i++) {
      assertThat(logs[i] / Math.log(in[i])).isCloseTo(1, within(3e-7));
    }
  }

  @Test
  void angles() {
    float[] angles = fill(i -> random.nextDouble(-Math.PI, Math.PI));
    FloatMath.angles(fill(i -> Math.sin(angles[i])), fill(i -> Math.cos(angles[i])), out);
    assertThat(out).containsExactly(angles, within(5e-7f));
  }

  private static float[] fill(IntToDoubleFunction value) {
    float[] values = new float[LENGTH];
    for (int i = 0; i < LENGTH; i++) {
      values[i] = (float) value.applyAsDouble(i);
    }
    return values;
  }
}
