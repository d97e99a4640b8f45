package isst.spark.exec;

import isst.engine.ThreadBackend;
import isst.ensemble.Cancellation;
import isst.ensemble.Divergence;
import isst.experiment.Experiment;
import isst.input.Binary;
import isst.input.CellTable;
import isst.input.InputException;
import isst.results.RunResults;
import isst.spark.config.GroupJob;
import isst.spark.store.Group;
import isst.spark.store.GroupFit;
import isst.spark.store.GroupStore;
import isst.spark.store.Records;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The map step of fits by group: runs whole fits, one after another, until its time is up. */
final class FitTask {
  private static final Logger LOG = LoggerFactory.getLogger(FitTask.class);

  private FitTask() {}

  /** Describes the work of fitting some of a job's groups, by their indices. */
  static Binary.Writable work(GroupStore.Grouped all, List<Integer> own, double seconds) {
    return out -> {
      all.job().write(out);
      out.writeDouble(seconds);
      for (int index : own) {
        out.writeInt(index);
        all.groups().get(index).write(out);
      }
    };
  }

  static Outcome run(JobBroadcast shared, ByteBuffer work, String attempt) throws IOException {
    GroupJob job = GroupJob.read(work);
    long end = System.nanoTime() + (long) (1e9 * work.getDouble());
    Outcome outcome = new Outcome();
    try (Records.Reader reader = new Records.Reader(shared.folder());
        Records.Writer writer = new GroupStore(shared.folder()).fitWriter(attempt)) {
      do {
        int index = work.getInt();
        Group group = Group.read(work);
        Optional<String> obstacle = group.obstacle(job.by());
        GroupFit fit =
            obstacle.isPresent()
                ? GroupFit.failed(obstacle.get())
                : fit(job, group.key(), group.rows(reader));
        Cancellation.check();
        outcome.fits.add(new GroupFit.Stored(index, writer.add(fit)));
      } while (work.hasRemaining() && System.nanoTime() < end);
    }
    return outcome;
  }

  private static GroupFit fit(GroupJob job, String key, CellTable rows) {
    try {
      Experiment experiment = job.experiment(key, rows);
      ThreadBackend.requireRoom(experiment);
      return GroupFit.of(new RunResults(ThreadBackend.run(experiment, 1, Long.MAX_VALUE)));
    } catch (InputException | Divergence e) {
      return GroupFit.failed(String.valueOf(e.getMessage()));
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      // One group that isst cannot handle must not cost the user all the others.
      LOG.error("The fit of {} failed", key, e);
      return GroupFit.failed("isst has failed, by a fault of its own: " + e);
    }
  }
}
