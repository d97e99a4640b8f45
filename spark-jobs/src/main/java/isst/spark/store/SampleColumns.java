package isst.spark.store;

import isst.estimate.Layout;
import isst.model.Observable;
import java.util.LinkedHashMap;
import java.util.Map;

/** The columns of a file of samples that hold a sample's rows. */
public final class SampleColumns {
  private SampleColumns() {}

  /** Returns the row of a sample that each column holds, by the column's name, in order. */
  public static Map<String, Integer> of(Layout layout) {
    Map<String, Integer> rows = new LinkedHashMap<>();
    rows.put(Observable.ENERGY, Layout.ENERGY);
    rows.put("log_mixture", Layout.LOG_MIXTURE);
    for (int column = 1; column < layout.columns().size(); column++) {
      rows.put(layout.columns().get(column).name(), Layout.ENERGY + column);
    }
    if (layout.perLevel()) {
      rows.put("level", Layout.LEVEL);
      rows.put("log_level_weight", Layout.LOG_LEVEL_WEIGHT);
    }
    return rows;
  }
}
