package isst.spark.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A host of a test's cluster: a network namespace with no route out. It lasts as long as its
 * processes, so it leaves nothing behind. Making one needs root.
 */
record Machine(String address, Child holder, Path scratch) implements AutoCloseable {
  private static final String SUBNET = "10.77.0.";

  /** Makes the first machine, which holds the bridge that joins the others. */
  static Machine hub(Path scratch) throws Exception {
    Machine hub = isolated(1, scratch);
    hub.ip("link add bridge0 type bridge");
    hub.bringUp("bridge0");
    return hub;
  }

  /** Makes a machine with a cable to this hub. The number ends its address. */
  Machine join(int number) throws Exception {
    Machine other = isolated(number, scratch);
    ip("link add cable%d type veth peer name eth0 netns %d".formatted(number, other.id()));
    ip("link set cable%d master bridge0 up".formatted(number));
    other.bringUp("eth0");
    return other;
  }

  private static Machine isolated(int number, Path scratch) throws Exception {
    List<String> command = List.of("unshare", "--net", "sh", "-c", "echo ready; exec cat");
    Child holder = Child.start(scratch, Map.of(), command);
    holder.await(() -> holder.output().contains("ready"));
    Machine machine = new Machine(SUBNET + number, holder, scratch);
    machine.ip("link set lo up");
    return machine;
  }

  private void bringUp(String device) throws Exception {
    ip("address add %s/24 dev %s".formatted(address, device));
    ip("link set %s up".formatted(device));
  }

  /** Plugs in or pulls out the cable from this hub to another machine. Neither end is told. */
  void connect(Machine other, boolean isPluggedIn) throws Exception {
    String cable = "cable" + other.address.substring(SUBNET.length());
    ip("link set %s %s".formatted(cable, isPluggedIn ? "master bridge0" : "nomaster"));
  }

  /** Runs the command ip here, and returns what it prints. */
  String ip(String words) throws IOException, InterruptedException {
    return Child.start(
            scratch, Map.of(), Child.join(entrance(), (Object[]) ("ip " + words).split(" ")))
        .succeed();
  }

  /** The words that run the rest of a command on this machine. */
  List<Object> entrance() {
    return List.of(
        "nsenter",
        "--net",
        "--target",
        id(),
        "env",
        "SPARK_LOCAL_IP=" + address,
        "SPARK_LOCAL_HOSTNAME=" + address);
  }

  private long id() {
    return holder.process().pid();
  }

  @Override
  public void close() {
    holder.close();
  }
}
