package isst.spark.store;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileAlreadyExistsException;

/** A file that names its holder, who writes it again every few seconds. */
final class Lease implements FolderLock {
  private static final String LEASE = Checkpoints.FOLDER + "/lease";
  private static final Duration RENEWAL = Duration.ofSeconds(10);
  private static final Duration EXPIRY = Duration.ofSeconds(60);

  /** "pid@host". */
  private static final String PROCESS = ManagementFactory.getRuntimeMXBean().getName();

  private final Folder folder;
  private final String holder = UUID.randomUUID() + " " + PROCESS;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "isst-lease");
            thread.setDaemon(true);
            return thread;
          });

  private Lease(Folder folder) {
    this.folder = folder;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lease that lapses is caught by confirm().
  static FolderLock take(Folder folder) throws IOException {
    String busy = " If it was killed, its lock lapses in a minute.";
    if (folder.exists(LEASE)) {
      long age = now(folder) - folder.status(LEASE).getModificationTime();
      if (age < EXPIRY.toMillis() && !hasDiedHere(holderOf(folder))) {
        throw FolderLock.inUse(folder, busy);
      }
      folder.delete(LEASE);
    }
    Lease lease = new Lease(folder);
    try {
      lease.write(false);
    } catch (FileAlreadyExistsException raced) {
      throw FolderLock.inUse(folder, busy);
    }
    long seconds = RENEWAL.toSeconds();
    lease.timer.scheduleWithFixedDelay(lease::renew, seconds, seconds, TimeUnit.SECONDS);
    return lease;
  }

  /** The time by the file system's clock, which may be far from this machine's. */
  private static long now(Folder folder) throws IOException {
    String probe = LEASE + "-" + UUID.randomUUID();
    folder.create(probe, false).close();
    long time = folder.status(probe).getModificationTime();
    folder.delete(probe);
    return time;
  }

  private static boolean hasDiedHere(String holder) {
    Matcher process = Pattern.compile("\\S+ (\\d{1,18})(@.*)").matcher(holder);
    return process.matches()
        && PROCESS.endsWith(process.group(2))
        && ProcessHandle.of(Long.parseLong(process.group(1))).isEmpty();
  }

  private static String holderOf(Folder folder) throws IOException {
    return new String(folder.read(LEASE), StandardCharsets.UTF_8);
  }

  private void write(boolean overwrite) throws IOException {
    try (OutputStream out = folder.create(LEASE, overwrite)) {
      out.write(holder.getBytes(StandardCharsets.UTF_8));
    }
  }

  private synchronized void renew() {
    try {
      confirm();
      write(true);
    } catch (IOException e) {
      System.getLogger("isst").log(System.Logger.Level.DEBUG, "The lease was not renewed.", e);
    }
  }

  /** A renewal that met a full disk leaves the lease empty, but nobody else's. */
  private boolean isOurs() throws IOException {
    return folder.exists(LEASE) && holder.startsWith(holderOf(folder));
  }

  @Override
  public synchronized void confirm() throws IOException {
    if (!isOurs()) {
      throw new IOException("Another isst process has taken over " + folder.describe("") + ".");
    }
  }

  @Override
  public synchronized void close() throws IOException {
    timer.shutdownNow();
    if (isOurs()) {
      folder.delete(LEASE);
    }
  }
}
