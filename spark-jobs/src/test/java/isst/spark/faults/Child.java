package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test starts. Closing it ends it and its descendants. */
record Child(Process process, Path log) implements AutoCloseable {
  static final Path TARGET = Path.of("target").toAbsolutePath();
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** Starts a command in a folder, with Spark bound to loopback. */
  static Child start(Path folder, Map<String, String> environment, List<?> command)
      throws IOException {
    Path log = Files.createTempFile(folder, "output", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command.stream().map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    // A killed Spark cannot clear these away itself.
    builder.environment().put("SPARK_LOCAL_DIRS", folder.resolve("spark-scratch").toString());
    builder.environment().putAll(environment);
    return new Child(builder.start(), log);
  }

  /** Starts bin/isst. */
  static Child isst(Path folder, Map<String, String> environment, Object... arguments)
      throws IOException {
    return start(folder, environment, join(List.of(Cli.ROOT.resolve("bin/isst")), arguments));
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      return free.getLocalPort();
    }
  }

  static List<Object> join(List<?> start, Object... rest) {
    return Stream.<Object>concat(start.stream(), Stream.of(rest)).toList();
  }

  /** Sends a signal to a process, or with a negative id to a group. */
  static void signal(String name, long id) throws IOException, InterruptedException {
    assertThat(new ProcessBuilder("bash", "-c", "kill -" + name + " -- " + id).start().waitFor())
        .isZero();
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
  }

  /** Waits for something to come true while this process lives. */
  void await(Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.call()) {
      if (!process.isAlive() || Instant.now().isAfter(deadline)) {
        throw new AssertionError("Waited in vain. The output was:\n" + output());
      }
      Thread.sleep(20);
    }
  }

  int status() throws IOException, InterruptedException {
    boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertThat(ended).as(output()).isTrue();
    return process.exitValue();
  }

  /** Waits for success, and returns the output. */
  String succeed() throws IOException, InterruptedException {
    try (Child self = this) {
      assertThat(self.status()).as(output()).isZero();
      return output();
    }
  }

  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }
}
