package isst.spark.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** The versions of the software that is running. */
public final class Versions {
  private Versions() {}

  /** This project's. */
  public static String isst() {
    return read("isst/spark/version.properties");
  }

  /** That of the Spark on the class path. */
  public static String spark() {
    return read("spark-version-info.properties");
  }

  private static String read(String resource) {
    Properties properties = new Properties();
    try (InputStream in = Versions.class.getClassLoader().getResourceAsStream(resource)) {
      if (in != null) {
        properties.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return properties.getProperty("version", "unknown");
  }
}
