package isst.spark.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A lock that the operating system holds, and releases however the process ends. */
record SystemLock(Folder folder, Path file, FileChannel channel, String identity)
    implements FolderLock {
  /** Closing any channel to a file drops the process's lock on it, so none may be opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  /** Returns the lock, or nothing if the file system has no locks, as some clusters' have not. */
  static synchronized Optional<FolderLock> take(Path given, Folder folder) throws IOException {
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
    return Optional.of(new SystemLock(folder, file, channel, identityOf(file)));
  }

  private static String identityOf(Path file) throws IOException {
    return String.valueOf(Files.readAttributes(file, BasicFileAttributes.class).fileKey());
  }

  /** If the folder has been deleted or moved, another run may by now have its name. */
  @Override
  public void confirm() throws IOException {
    if (!Files.exists(file) || !identityOf(file).equals(identity)) {
      throw new IOException(
          folder.describe("") + ", or its lock, was moved or deleted during the run.");
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    HELD.remove(file);
  }
}
