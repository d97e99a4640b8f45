package isst.spark.exec;

import isst.input.Binary;
import isst.spark.store.GroupFit;
import isst.spark.store.GroupStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * Deals unfitted groups to tasks. A task stops when the round's time is up, and what it has not
 * reached is dealt again, so a slow executor simply fits fewer.
 */
public final class FitRounds {
  /** A task is offered this multiple of the groups that it should have time for. */
  private static final double MARGIN = 3;

  /** The groups that a core is taken to fit in a second, before any have been timed. */
  private static final double FIRST_GUESS = 10;

  private final Cluster cluster;
  private final GroupStore.Grouped all;
  private final String sharedFolderProbe;

  /** The groups that one task fitted in a second, in the last round. */
  private double pace = FIRST_GUESS;

  /** Prepares to fit a job's groups. */
  public FitRounds(Cluster cluster, GroupStore.Grouped all, String sharedFolderProbe) {
    this.cluster = cluster;
    this.all = all;
    this.sharedFolderProbe = sharedFolderProbe;
  }

  /** Fits as many of the groups with these indices as a round of about so many seconds allows. */
  public List<GroupFit.Stored> next(List<Integer> left, double seconds, Consumer<Forecast> listener)
      throws IOException {
    Slots slots = cluster.slots();
    int tasks = Math.min(slots.wanted(), left.size());
    // Tasks that take turns on a core share the round's time.
    double secondsOfTask = seconds * Math.min(tasks, slots.busy()) / tasks;
    int offered = (int) Math.min(left.size(), tasks * Math.ceil(MARGIN * pace * seconds));
    List<Binary.Writable> work = new ArrayList<>();
    for (long task = 0; task < tasks; task++) {
      List<Integer> own =
          left.subList((int) (offered * task / tasks), (int) (offered * (task + 1) / tasks));
      work.add(FitTask.work(all, own, secondsOfTask));
    }
    double expected = Math.max(1 / pace, Math.min(seconds, offered / pace / tasks));
    int total = all.groups().size();
    listener.accept(
        new Forecast(
            "fitting",
            total - left.size(),
            Math.min(offered, pace * tasks * expected),
            total,
            expected,
            left.size() < total ? OptionalDouble.of(pace * tasks) : OptionalDouble.empty(),
            "groups",
            false,
            false));
    long start = System.nanoTime();
    Outcome outcome =
        cluster.run(
            FitTask::run,
            work,
            new Cluster.Cost(expected, left.size() < total, 0),
            sharedFolderProbe);
    pace = outcome.fits.size() / ((System.nanoTime() - start) / 1e9) / tasks;
    return outcome.fits;
  }
}
