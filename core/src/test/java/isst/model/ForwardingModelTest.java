package isst.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ForwardingModelTest {
  /** Otherwise a method that Model gains would silently give its default for every molecule. */
  @Test
  void forwardsAllButWhatFollowsFromTheRest() {
    assertThat(
            Arrays.stream(ForwardingModel.class.getMethods())
                .filter(method -> method.getDeclaringClass() == Model.class)
                .map(Method::getName))
        .containsExactlyInAnyOrder("base", "is", "mobilities", "observe");
  }
}
