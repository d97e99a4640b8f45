package isst.model;

import static org.assertj.core.api.Assertions.assertThat;

import isst.simd.LaneArray;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnSplitTest {
  @Test
  void scalarsAndTheShortestArraysStayObservables() {
    List<String> names = new ArrayList<>(List.of("mu"));
    IntStream.range(0, 64).forEach(i -> names.add("m_" + i / 8 + "_" + i % 8));
    assertThat(ColumnSplit.of(names).elements().columns()).isEmpty();

    names.addAll(List.of("b_0", "b_1", "sigma"));
    ColumnSplit split = ColumnSplit.of(names);
    assertThat(split.observables().columns())
        .extracting(Observable::name)
        .containsExactly("mu", "b_0", "b_1", "sigma");
    assertThat(split.elements().columns()).hasSize(64).startsWith(new Observable("m_0_0"));

    Batch batch = new Batch(1);
    batch.walkers = 2;
    LaneArray values = new LaneArray(4);
    split
        .observables()
        .copy(IntStream.range(0, 2 * 68).asDoubleStream().toArray(), batch, values.values);
    assertThat(values.lane(1)).containsExactly(68, 133, 134, 135);
  }
}
