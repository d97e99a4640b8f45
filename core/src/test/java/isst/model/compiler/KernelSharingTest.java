package isst.model.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import isst.input.DataTable;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class KernelSharingTest {
  private static Model regression(int rows, double scale) {
    Random random = new Random(rows);
    Map<String, double[]> columns =
        Map.of("x", random.doubles(rows).toArray(), "y", random.doubles(rows).toArray());
    return ExpressionModel.ofLikelihood(
            new Formula("", "sum(i, 0, rows - 1, normal_lpdf(y[i], b * x[i], scale))"))
        .data(new DataTable("", columns))
        .parameter("", "scale", scale)
        .coordinate(Coordinate.scalar("", "b").prior(new Formula("", "normal(0, 3)")))
        .build();
  }

  @Test
  void otherDataAndParametersNeedNoNewKernel() {
    Kernels.cold(() -> regression(100, 0.7)).newEvaluator();
    Set<KernelShape> first = Set.copyOf(Kernel.CACHE.keySet());
    regression(333, 2.3).newEvaluator();
    assertThat(Kernel.CACHE.keySet()).isNotEmpty().isEqualTo(first);
  }
}
