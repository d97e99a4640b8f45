package isst.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import isst.engine.RunState;
import isst.engine.Trial;
import isst.experiment.Pass;
import isst.experiment.Plan;
import isst.experiment.Tuning;
import isst.input.Binary;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.sampler.metropolis.Proposals;
import isst.settings.Setting;
import isst.windows.FlatteningState;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OldFormatsTest {
  /** Its model was given a start, so today's plan begins with holding. */
  private static final Plan PLAN =
      Plan.of(
          new Trial(
                  ExpressionModel.builder(new Formula("energy", "(m^2 - 1)^2"))
                      .coordinate(Coordinate.scalar("m", "m", 1))
                      .build(),
                  100,
                  1,
                  3)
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
    // A run that had not begun starts with holding, and any other goes on without it.
    assertThat(IntStream.range(0, stored.size()).map(i -> read(stored.get(i), i).index()))
        .containsExactly(0, 2, 3, 5, 6, 10, 11);
  }

  @Test
  void aPassOfAnotherPlanIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> read("ranging", 1));
  }
}
