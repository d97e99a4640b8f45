package isst.spark.cli;

import isst.spark.output.ResultFiles;
import isst.spark.store.Folder;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.OutputStreamAppender;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.apache.spark.SparkConf;

/** Sends the log of Spark and Hadoop to spark.log in a run's folder, and never to the screen. */
final class SparkLog implements Closeable {
  private static final String FILE = ResultFiles.LOG;

  private final Folder folder;
  private final Path file;
  private final OutputStream stream;

  /** Starts logging. For a folder that is not on a disk, the log is copied there at the end. */
  SparkLog(Folder folder) throws IOException {
    this.folder = folder;
    Optional<Path> local = folder.local(FILE);
    file = local.isPresent() ? local.get() : Files.createTempFile("isst-", ".log");
    stream = new FileOutputStream(file.toFile(), true);
    if (local.isEmpty() && folder.exists(FILE)) {
      stream.write(folder.read(FILE));
    }
    OutputStreamAppender appender =
        OutputStreamAppender.newBuilder()
            .setName("file")
            .setTarget(stream)
            .setLayout(PatternLayout.newBuilder().withPattern("%d %p %c{1}: %m%n%ex").build())
            .build();
    appender.start();
    LoggerContext.getContext(false).getRootLogger().addAppender(appender);
    Configurator.setRootLevel(Level.INFO);
  }

  /** Drops the log, until there is a folder to put it in. */
  static void silence() {
    if (Boolean.getBoolean("SPARK_SUBMIT")) {
      // With no log4j2.properties, Spark sets up its own log at its first message, over this one.
      new SparkConf(false).initializeLogIfNecessary(false, true);
    }
    ConfigurationBuilder<BuiltConfiguration> builder =
        ConfigurationBuilderFactory.newConfigurationBuilder();
    // Log4j would otherwise complain on the screen of each line that a full disk refuses.
    builder.setStatusLevel(Level.OFF);
    builder.add(builder.newAppender("none", "Null"));
    builder.add(builder.newRootLogger(Level.OFF).add(builder.newAppenderRef("none")));
    Configurator.reconfigure(builder.build(false));
  }

  @Override
  public void close() throws IOException {
    silence();
    stream.close();
    if (folder.local(FILE).isEmpty()) {
      try {
        // A run that was refused leaves nothing in its folder.
        if (new ResultFiles(folder).hasManifest()) {
          folder.write(FILE, out -> Files.copy(file, (OutputStream) out));
        }
      } catch (IOException e) {
        // The log stays where it is: this must not hide how the run itself ended.
        return;
      }
      Files.delete(file);
    }
  }
}
