package isst.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import isst.engine.RunState;
import isst.engine.Trial;
import isst.experiment.Pass;
import isst.experiment.Plan;
import isst.experiment.Tuning;
import isst.input.Binary;
import isst.sampler.metropolis.Proposals;
import isst.settings.Setting;
import isst.windows.FlatteningState;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OldFormatsTest {
  private static final Plan PLAN =
      Plan.of(
          Trial.magnet(10, 100)
              .along("m", 10, -0.5, 0.5)
              .set(Setting.INTEGRATOR, Setting.Scheme.METROPOLIS)
              .experiment());

  /** Reads the start of a phase, written by hand as docs/reference/formats.md lays out format 3. */
  private static Pass read(String phase, int index) {
    Tuning tuning = PLAN.first().tuning();
    byte[] bytes =
        Binary.bytesOf(
            out -> {
              Binary.writeText(out, phase);
              out.writeInt(index);
              out.writeInt(0);
              tuning.density().tempered().write(out);
              // Two thresholds, five empty lists and no evaluations.
              out.write(new byte[2 * 8 + 5 * 4 + 8]);
              tuning.get(Proposals.class).write(out);
              // No exact nodes, and no positions.
              out.write(new byte[4 * 4]);
              tuning.windowWeights().write(out);
              FlatteningState.START.write(out);
              out.write(new byte[2 * 8]);
            });
    return RunState.read(ByteBuffer.wrap(bytes), PLAN.experiment(), 3).pass();
  }

  @Test
  void aPassOfAPlanWithNoSearchOpensAtItsOwnPhase() {
    List<String> stored =
        List.of(
            "settling", "exploring", "cooling", "fitting", "refining", "flattening", "production");
    assertThat(IntStream.range(0, stored.size()).map(i -> read(stored.get(i), i).index()))
        .containsExactly(0, 1, 2, 4, 5, 8, 9);
  }

  @Test
  void aPassOfAnotherPlanIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> read("ranging", 1));
  }
}
