package isst.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The numbers of the policies are those of Linux's sched.h. */
class SchedulingPolicyTest {
  private static final int OTHER = 0;
  private static final int BATCH = 3;

  @Test
  void holdsUntilItIsClosedAndLeavesAChosenPolicyAlone() throws IOException {
    assumeTrue(Files.exists(Path.of("/proc/thread-self")) && SchedulingPolicy.current() == OTHER);
    assumeTrue(Subprocesses.find("chrt", Path.of("/usr/bin")).isPresent());
    SchedulingPolicy policy = new SchedulingPolicy();
    try (policy) {
      assertThat(SchedulingPolicy.current()).isEqualTo(BATCH);
      new SchedulingPolicy().close();
      assertThat(SchedulingPolicy.current()).isEqualTo(BATCH);
    }
    assertThat(SchedulingPolicy.current()).isEqualTo(OTHER);
  }
}
