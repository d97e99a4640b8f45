package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.Isst;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFrameTest {
  @TempDir Path scratch;

  @Test
  void aDataFrameInAnyPartitionsGivesTheFitsOfItsFile() throws IOException {
    Path table = Stars.table(scratch.resolve("stars.csv"), Stars.rows(4));
    Map<String, String> expected =
        Folders.tables(Examples.undisturbed(Stars.configuration(scratch, table)));
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.warehouse.dir", scratch.resolve("warehouse").toString())
            .getOrCreate();
    try {
      Dataset<Row> frame =
          spark.read().schema("star int, y double").option("header", true).csv(table.toString());
      for (int partitions : new int[] {1, 5}) {
        Path run = scratch.resolve("run-" + partitions);
        new Isst(spark.sparkContext())
            .run(Stars.MODEL, frame.repartition(partitions), run.toString());
        assertThat(Folders.tables(run)).isEqualTo(expected);
        assertThat(Folders.find(run, "checkpoints/input-.*")).isEmpty();
        assertThat(spark.read().parquet(run + "/diagnostics.parquet").count()).isEqualTo(4);
      }
    } finally {
      spark.stop();
    }
  }
}
