package isst.simd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a JVM ran before must not make the kernels box their vectors. */
class JitHistoryTest {
  @ParameterizedTest
  @EnumSource
  void noKernelAllocatesAfter(JitHistory history) throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                // The JVM waits for each compilation, so counts of calls alone decide the outcome.
                "-Xbatch",
                // Interpreted callers leave the API's own methods to be profiled and compiled.
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=exclude," + JitHistory.class.getName() + "*::*",
                "-cp",
                System.getProperty("java.class.path"),
                EveryKernel.class.getName(),
                history.name())
            .redirectErrorStream(true)
            .start();
    try {
      String output = new String(child.getInputStream().readAllBytes(), UTF_8);
      assertThat(child.waitFor()).as(output).isZero();
      assertThat(output).contains("Bytes a call, where not zero: {}");
    } finally {
      child.destroy();
    }
  }
}
