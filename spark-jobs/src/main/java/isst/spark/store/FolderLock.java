package isst.spark.store;

import isst.input.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Keeps a second process out of a run's folder, yet lets one in after the first was killed. */
public interface FolderLock extends Closeable {
  /** The lock's name in the folder. */
  String FILE = Checkpoints.FOLDER + "/lock";

  /** Fails if another process has taken the folder over. Called before each commit. */
  void confirm() throws IOException;

  /**
   * Takes the lock: the operating system's where there is one, and otherwise a lease.
   *
   * @param patient whether to wait the minute in which the lease of a killed run lapses
   */
  static FolderLock take(Folder folder, boolean patient) throws IOException {
    folder.make();
    folder.makeFolder(Checkpoints.FOLDER);
    Optional<Path> file = folder.local(FILE);
    if (file.isPresent()) {
      Optional<FolderLock> lock = SystemLock.take(file.get(), folder);
      if (lock.isPresent()) {
        return lock.get();
      }
    }
    return Lease.take(folder, patient);
  }

  /** Returns the error for a folder that is in use. */
  static InputException inUse(Folder folder, String detail) {
    return new InputException(
        folder.describe("")
            + " is in use by another isst process. Wait for it, or stop it."
            + detail);
  }
}
