package isst.spark.store;

import isst.estimate.SumIndex;
import isst.model.Observable;
import java.util.LinkedHashMap;
import java.util.Map;

/** The columns of a file of samples that hold a sample's rows. */
public final class SampleColumns {
  private SampleColumns() {}

  /** Returns the row of a sample that each column holds, by the column's name, in order. */
  public static Map<String, Integer> of(SumIndex index) {
    Map<String, Integer> rows = new LinkedHashMap<>();
    rows.put(Observable.ENERGY, SumIndex.ENERGY);
    rows.put("log_mixture", SumIndex.LOG_MIXTURE);
    for (int column = 1; column < index.columns().size(); column++) {
      rows.put(index.columns().get(column).name(), SumIndex.ENERGY + column);
    }
    if (index.perLevel()) {
      rows.put("level", SumIndex.LEVEL);
      rows.put("log_level_weight", SumIndex.LOG_LEVEL_WEIGHT);
    }
    if (index.exactNodes()) {
      rows.put("log_hot_weight", SumIndex.LOG_HOT_WEIGHT);
      rows.put("log_cold_weight", SumIndex.LOG_COLD_WEIGHT);
    }
    return rows;
  }
}
