package isst.spark.exec;

import isst.client.ClientFailure;
import isst.client.ClientResources;
import isst.input.InputException;
import isst.spark.store.Damaged;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.resource.ResourceInformation;

/**
 * Runs a task on an executor, once it is sure that the executor can.
 *
 * @param python the interpreter of the notebook that began the run, or "". A remote executor's own
 *     ISST_PYTHON comes first.
 */
record Mapper(Cluster.Task task, Shipped job, String sharedFolderProbe, String python)
    implements Function<byte[], Outcome> {

  @Override
  public Outcome call(byte[] work) throws IOException {
    resources(TaskContext.get()).assign();
    return attempt(task, job::open, work, job.attempt(), sharedFolderProbe);
  }

  /** Runs a task on this thread. A fault that a retry would only repeat is in the outcome. */
  static Outcome attempt(
      Cluster.Task task,
      Supplier<JobBroadcast> job,
      byte[] work,
      String name,
      String sharedFolderProbe)
      throws IOException {
    try {
      VectorModule.require();
      JobBroadcast shared = job.get();
      requireShared(shared.folder(), sharedFolderProbe);
      return task.run(shared, ByteBuffer.wrap(work), name);
    } catch (InputException e) {
      return Outcome.of(Outcome.Fault.BAD_INPUT, e);
    } catch (Unusable e) {
      return Outcome.of(Outcome.Fault.UNUSABLE, e);
    } catch (ClientFailure e) {
      return Outcome.of(Outcome.Fault.CLIENT, e);
    } catch (Damaged e) {
      return Outcome.of(Outcome.Fault.DAMAGED, e);
    }
  }

  private ClientResources resources(TaskContext task) {
    ResourceInformation gpus = task.resourcesJMap().get("gpu");
    boolean namesItsOwn =
        !SparkEnv.get().executorId().equals("driver") && System.getenv("ISST_PYTHON") != null;
    return new ClientResources(
        task.cpus(),
        gpus == null ? List.of() : List.of(gpus.addresses()),
        Optional.of(python).filter(callers -> !callers.isEmpty() && !namesItsOwn));
  }

  static void requireShared(Folder folder, String sharedFolderProbe) throws IOException {
    if (!folder.exists(sharedFolderProbe)) {
      throw new InputException(
          "The executors do not share the folder "
              + folder.uri()
              + " with the driver. Use one on"
              + " HDFS, an object store, or a disk that every machine mounts at the same path.");
    }
  }
}
