package isst.spark.cli;

import isst.input.InputException;
import isst.input.Text;
import isst.spark.exec.Cluster;
import isst.spark.exec.Unusable;
import isst.spark.store.Folder;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that run Spark, and the context that they describe. */
final class SparkOptions {
  private static final String LOOPBACK = "127.0.0.1";
  private static final Pattern PLAIN_LOCAL = Pattern.compile("local(?:\\[(\\*|[1-9]\\d{0,5})])?");
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master. Default: all cores, in this process.")
  private @Nullable String master;

  @Option(
      names = "--conf",
      paramLabel = "KEY=VALUE",
      description = "A Spark setting. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--ui", description = "Start Spark's web UI.")
  private boolean webUi;

  @Option(
      names = "--checkpoint-seconds",
      paramLabel = "S",
      description = "The time between checkpoints. Default: 5 at first, then 30 to 180.")
  private @Nullable Double checkpointSeconds;

  /** Whether this process has ever made a context. */
  static boolean hasStarted() {
    return STARTED.get();
  }

  OptionalDouble checkpointSeconds() {
    if (checkpointSeconds != null && !(checkpointSeconds > 0)) {
      throw new InputException("--checkpoint-seconds: expected a number above zero.");
    }
    return checkpointSeconds == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(checkpointSeconds);
  }

  /** Returns a folder, reached with Hadoop's settings as Spark will have them. */
  Folder folder(String location) {
    SparkLog.silence();
    Map<String, String> all = new HashMap<>();
    System.getProperties()
        .stringPropertyNames()
        .forEach(key -> all.put(key, System.getProperty(key)));
    all.putAll(settings);
    Configuration hadoop = new Configuration();
    all.forEach(
        (key, value) -> {
          if (key.startsWith("spark.hadoop.")) {
            hadoop.set(key.substring("spark.hadoop.".length()), value);
          }
        });
    return Folder.at(location, hadoop);
  }

  /** Whether the tasks will run in this process. */
  boolean isLocal() {
    return masterUrl().matches("local(\\[.*])?");
  }

  /** The number of threads, if Spark would be local and the user has asked nothing else of it. */
  OptionalInt plainThreads() {
    Matcher local = PLAIN_LOCAL.matcher(masterUrl());
    boolean isConfigured =
        Stream.concat(
                settings.keySet().stream(), System.getProperties().stringPropertyNames().stream())
            .anyMatch(key -> key.startsWith("spark.") && !key.equals("spark.master"));
    if (!local.matches() || webUi || isConfigured || Submission.isSubmitted()) {
      return OptionalInt.empty();
    }
    String count = Objects.requireNonNullElse(local.group(1), "1");
    return OptionalInt.of(
        count.equals("*") ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(count));
  }

  private String masterUrl() {
    return master != null
        ? master
        : settings.getOrDefault("spark.master", System.getProperty("spark.master", "local[*]"));
  }

  JavaSparkContext start(String name, List<Path> jars) {
    String url = masterUrl();
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "isst");
    settings.forEach(conf::set);
    conf.setMaster(url).set("spark.ui.showConsoleProgress", "false");
    if (url.matches("local.*|spark://(localhost|127\\.0\\.0\\.1):.*")) {
      conf.setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK);
    }
    if (isLocal()) {
      // Otherwise a task that runs out of memory ends this process without a word.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    if (webUi || !Submission.isSubmitted()) {
      conf.setIfMissing("spark.ui.enabled", Boolean.toString(webUi));
    }
    if (url.equals("yarn")) {
      // Otherwise YARN calls every application a success once its driver has gone.
      conf.setIfMissing("spark.yarn.am.clientModeTreatDisconnectAsFailed", "true");
    } else {
      requireScratchFolder(conf);
    }
    if (!Submission.isSubmitted()) {
      conf.setAppName("isst " + name);
    }
    JavaSparkContext spark;
    try {
      spark = new JavaSparkContext(Cluster.configure(conf));
    } catch (Exception e) {
      String reason = "Spark could not start on " + Text.quote(url) + ": " + e.getMessage();
      throw reason.contains("parse Master URL")
          ? new InputException("--master: " + reason, e)
          : new Unusable(reason);
    }
    STARTED.set(true);
    if (!isLocal()) {
      Stream<String> own =
          Submission.isSubmitted()
              ? Stream.empty()
              : Arrays.stream(JavaSparkContext.jarOfClass(Main.class));
      Stream.concat(own.map(jar -> URI.create("file:" + jar)), jars.stream().map(Path::toUri))
          .forEach(jar -> spark.addJar(jar.toString()));
    }
    return spark;
  }

  /** With none, Spark would end the process and say why only in its log. */
  private static void requireScratchFolder(SparkConf conf) {
    String folders =
        System.getenv()
            .getOrDefault(
                "SPARK_LOCAL_DIRS",
                conf.get("spark.local.dir", System.getProperty("java.io.tmpdir")));
    for (String folder : folders.split(",", -1)) {
      File file = new File(folder);
      if ((file.isDirectory() || file.mkdirs()) && file.canWrite()) {
        return;
      }
    }
    throw new Unusable(
        "Spark cannot write in its scratch folder, "
            + folders
            + ". Name another in SPARK_LOCAL_DIRS.");
  }
}
