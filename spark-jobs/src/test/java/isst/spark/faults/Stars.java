package isst.spark.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Made-up measurements of stars, each with an unknown mean, and a model to fit to each star. */
final class Stars {
  static final String HEADER = "star,y";
  static final String MODEL =
      """
      system {
        type = expression, by = star
        coordinates.mean.prior = "normal(0, 3)"
        log-likelihood = "sum(i, 0, rows - 1, normal_lpdf(y[i], mean, 1))"
      }
      """;

  private Stars() {}

  /** Returns a star's measurements. The stars have different numbers of them. */
  static double[] measurements(int star) {
    Random random = new Random(1000L * star);
    double mean = 2 * random.nextGaussian();
    return IntStream.range(0, 3 + star % 5)
        .mapToDouble(i -> mean + random.nextGaussian())
        .toArray();
  }

  /** Returns the table's lines, without the header. */
  static List<String> rows(int stars) {
    List<String> rows = new ArrayList<>();
    for (int star = 0; star < stars; star++) {
      for (double y : measurements(star)) {
        rows.add(star + "," + y);
      }
    }
    return rows;
  }

  /** The measurements are jointly normal, with the covariance matrix I + 9·11ᵀ. */
  static double exactLogZ(int star) {
    double[] y = measurements(star);
    double sum = 0;
    double squares = 0;
    for (double each : y) {
      sum += each;
      squares += each * each;
    }
    double determinant = 1 + 9.0 * y.length;
    return -(y.length * Math.log(2 * Math.PI)
            + Math.log(determinant)
            + squares
            - 9 * sum * sum / determinant)
        / 2;
  }

  static Path table(Path file, List<String> rows) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, HEADER + "\n" + String.join("\n", rows) + "\n");
  }

  /** Writes the model for a table, with more settings on top. */
  static Path configuration(Path folder, Object data, String... more) throws IOException {
    String text = MODEL + "system.data = \"" + data + "\"\n" + String.join("\n", more);
    return Files.writeString(folder.resolve("stars.conf"), text);
  }
}
