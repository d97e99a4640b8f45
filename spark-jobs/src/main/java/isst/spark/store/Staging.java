package isst.spark.store;

import java.io.IOException;
import java.util.UUID;

/**
 * A place in a run's folder for a DataFrame's rows, which every executor can read. It is needed
 * only until the run has its own copy. The Python package chooses its names in the same way.
 */
public final class Staging implements AutoCloseable {
  static final String PREFIX = Checkpoints.FOLDER + "/input-";

  private final Folder folder;
  private final boolean existed;
  private final String name = PREFIX + UUID.randomUUID();

  /** Chooses a place, and writes nothing. */
  public Staging(Folder folder) throws IOException {
    this.folder = folder;
    existed = folder.exists("");
  }

  /** The place, as a URI. */
  public String uri() {
    return folder.uri() + "/" + name;
  }

  /** Deletes the rows, and any folders that were made for them alone. */
  @Override
  public void close() throws IOException {
    folder.delete(name);
    folder.deleteIfEmpty(Checkpoints.FOLDER);
    if (!existed) {
      folder.deleteIfEmpty("");
    }
  }
}
