package isst.spark.cli;

import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** What spark-submit has told this process, and what its cluster manager expects in return. */
final class Submission {
  private Submission() {}

  /** Whether spark-submit started this process. */
  static boolean isSubmitted() {
    return System.getProperty("spark.submit.deployMode") != null;
  }

  /**
   * Whether this is YARN's application master. It must make a SparkContext within 100 s, and fail
   * by throwing.
   */
  static boolean isInYarn() {
    return isOnCluster() && System.getProperty("spark.master", "").equals("yarn");
  }

  private static boolean isOnCluster() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"))
        || Boolean.getBoolean("spark.kubernetes.submitInDriver");
  }

  /** For a driver on the cluster: where each of --files was, and its copy in the working folder. */
  static Map<Path, Path> shippedFiles() {
    Map<Path, Path> copies = new LinkedHashMap<>();
    Stream.of("spark.yarn.dist.files", "spark.files")
        .filter(key -> isOnCluster())
        .flatMap(key -> Stream.of(System.getProperty(key, "").split(",")))
        .filter(file -> !file.isBlank())
        .map(URI::create)
        .forEach(
            uri -> {
              Path original = Path.of(uri.getPath()).normalize();
              String name =
                  uri.getFragment() != null ? uri.getFragment() : "" + original.getFileName();
              copies.put(original, Path.of(name));
            });
    return copies;
  }
}
