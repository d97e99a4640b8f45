package isst.client;

import static org.assertj.core.api.Assertions.assertThat;

import isst.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class GatheringTest {
  private final List<List<Double>> calls = new CopyOnWriteArrayList<>();

  /** Doubles each number, and refuses a call that holds a negative one. */
  private List<double[]> client(List<double[]> requests) {
    calls.add(requests.stream().map(request -> request[0]).toList());
    if (requests.stream().anyMatch(request -> request[0] < 0)) {
      throw new InputException("negative");
    }
    return requests.stream().map(request -> new double[] {2 * request[0]}).toList();
  }

  /** Each member asks about its own numbers in turn. Returns what each was told. */
  private List<List<Object>> gather(double[]... numbers) throws Exception {
    Gathering gathering = new Gathering(numbers.length);
    List<FutureTask<List<Object>>> members = new ArrayList<>();
    for (double[] own : numbers) {
      int number = members.size();
      members.add(new FutureTask<>(() -> ask(gathering.join(number), own)));
      new Thread(members.get(number)).start();
    }
    List<List<Object>> replies = new ArrayList<>();
    for (FutureTask<List<Object>> member : members) {
      replies.add(member.get());
    }
    return replies;
  }

  private List<Object> ask(Gathering.Member member, double[] numbers) {
    List<Object> replies = new ArrayList<>();
    try (member) {
      for (double number : numbers) {
        replies.add(Gathering.ask(new double[] {number}, this::client)[0]);
      }
    } catch (InputException refusal) {
      replies.add(refusal.getMessage());
    }
    return replies;
  }

  @Test
  void requestsGoTogetherInTheMembersOrderWhileMembersLeave() throws Exception {
    assertThat(gather(new double[] {1}, new double[] {2, 4, 6}, new double[] {3, 5}))
        .containsExactly(List.of(2.0), List.of(4.0, 8.0, 12.0), List.of(6.0, 10.0));
    assertThat(calls).containsExactly(List.of(1.0, 2.0, 3.0), List.of(4.0, 5.0), List.of(6.0));
  }

  @Test
  void anExceptionReachesOnlyTheMemberThatCausedIt() throws Exception {
    assertThat(gather(new double[] {1, 2}, new double[] {-1}))
        .containsExactly(List.of(2.0, 4.0), List.of("negative"));
  }
}
