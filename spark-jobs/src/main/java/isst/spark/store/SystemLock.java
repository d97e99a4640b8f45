package isst.spark.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A lock that the operating system holds, and releases however the process ends. */
record SystemLock(Path file, FileChannel channel) implements FolderLock {
  /** Closing any channel to a file drops the process's lock on it, so none may be opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  /** Returns the lock, or nothing if the file system has no locks, as some clusters' have not. */
  static Optional<FolderLock> take(Path given, Folder folder) throws IOException {
    Path file = requireNonNull(given.getParent()).toRealPath().resolve(given.getFileName());
    if (HELD.contains(file)) {
      throw FolderLock.inUse(folder, "");
    }
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() == null) {
        channel.close();
        throw FolderLock.inUse(folder, "");
      }
    } catch (IOException unsupported) {
      channel.close();
      return Optional.empty();
    }
    HELD.add(file);
    return Optional.of(new SystemLock(file, channel));
  }

  @Override
  public void close() throws IOException {
    channel.close();
    HELD.remove(file);
  }
}
