package isst.spark.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileAlreadyExistsException;

/** A file that names its holder, who shows a sign of life in another every few seconds. */
final class Lease implements FolderLock {
  private static final String LEASE = Checkpoints.FOLDER + "/lease";
  private static final String HEARTBEAT = LEASE + "-heartbeat";
  private static final Duration RENEWAL = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofSeconds(2);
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

  /**
   * Takes the lease.
   *
   * @param patient whether to wait for one that may have lost its holder, until it lapses
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A lease that lapses is caught by confirm().
  static FolderLock take(Folder folder, boolean patient) throws IOException {
    String busy = " If it was killed, its lock lapses in a minute.";
    long first = lastSignOfLife(folder);
    for (long last = first; last > 0; last = lastSignOfLife(folder)) {
      if (now(folder) - last >= EXPIRY.toMillis() || hasDiedHere(holderOf(folder))) {
        folder.delete(LEASE);
      } else if (patient && last <= first) {
        LockSupport.parkNanos(POLL.toNanos());
      } else {
        throw FolderLock.inUse(folder, busy);
      }
    }
    Lease lease = new Lease(folder);
    try (OutputStream out = folder.create(LEASE, false)) {
      out.write(lease.holder.getBytes(StandardCharsets.UTF_8));
    } catch (FileAlreadyExistsException raced) {
      throw FolderLock.inUse(folder, busy);
    }
    // On an object store two may create it at once, and the later wins.
    if (!lease.isOurs()) {
      throw FolderLock.inUse(folder, busy);
    }
    long seconds = RENEWAL.toSeconds();
    lease.timer.scheduleWithFixedDelay(lease::renew, seconds, seconds, TimeUnit.SECONDS);
    return lease;
  }

  /** Returns when the holder last wrote, or zero if there is no lease. */
  private static long lastSignOfLife(Folder folder) throws IOException {
    long taken = modified(folder, LEASE);
    return taken == 0 ? 0 : Math.max(taken, modified(folder, HEARTBEAT));
  }

  private static long modified(Folder folder, String name) throws IOException {
    try {
      return Math.max(1, folder.status(name).getModificationTime());
    } catch (FileNotFoundException absent) {
      return 0;
    }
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

  private synchronized void renew() {
    try {
      confirm();
      folder.create(HEARTBEAT, true).close();
    } catch (IOException e) {
      System.getLogger("isst").log(System.Logger.Level.DEBUG, "The lease was not renewed.", e);
    }
  }

  private boolean isOurs() throws IOException {
    return folder.exists(LEASE) && holder.equals(holderOf(folder));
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
      folder.delete(HEARTBEAT);
      folder.delete(LEASE);
    }
  }
}
