package isst.spark.exec;

import isst.client.Clients;
import java.io.Serializable;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;

/** A run's {@link JobBroadcast}, as a Spark task carries it. */
record Shipped(String id, Broadcast<byte[]> encoded) implements Serializable {
  /** Returns the job, which each executor decodes once. */
  JobBroadcast open() {
    return JobBroadcast.of(id, this::arrive);
  }

  /** A session's executors outlive its runs, and the user may have edited what a client loaded. */
  private JobBroadcast arrive() {
    Clients.endIdle();
    return JobBroadcast.decode(encoded.value());
  }

  /** Returns a name that no other attempt at any task has. */
  String attempt() {
    return id + "-" + TaskContext.get().taskAttemptId();
  }
}
