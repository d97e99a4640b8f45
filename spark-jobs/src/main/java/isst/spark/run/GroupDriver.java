package isst.spark.run;

import isst.input.InputException;
import isst.spark.config.GroupJob;
import isst.spark.config.Locations;
import isst.spark.exec.Cluster;
import isst.spark.exec.FitRounds;
import isst.spark.exec.Grouping;
import isst.spark.exec.VectorModule;
import isst.spark.output.GroupFiles;
import isst.spark.output.GroupSummary;
import isst.spark.output.ResultFiles;
import isst.spark.output.Status;
import isst.spark.store.Checkpoints;
import isst.spark.store.Folder;
import isst.spark.store.FolderLock;
import isst.spark.store.Group;
import isst.spark.store.GroupFit;
import isst.spark.store.GroupStore;
import isst.spark.store.GroupStore.Grouped;
import isst.spark.store.Records;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs fits by group: sorts the rows into groups once, and then commits rounds of whole fits. */
final class GroupDriver {
  private static final Logger LOG = LoggerFactory.getLogger(GroupDriver.class);

  /** The groups that are tried in search of one that the settings suit. */
  private static final int TRIALS = 20;

  private final Folder folder;
  private final GroupStore store;
  private final FolderLock lock;
  private final FrontEnd frontEnd;
  private final RoundClock clock;
  private final List<String> notes = new ArrayList<>();
  private double secondsOfRounds;
  private int rounds;

  private GroupDriver(Folder folder, FolderLock lock, FrontEnd frontEnd) {
    this.folder = folder;
    this.lock = lock;
    this.frontEnd = frontEnd;
    store = new GroupStore(folder);
    clock = new RoundClock(frontEnd::checkpointSeconds);
  }

  static GroupSummary start(GroupJob job, Folder folder, FrontEnd frontEnd, boolean resumes)
      throws IOException {
    if (resumes && new GroupStore(folder).hasJob()) {
      return resume(folder, Optional.of(job), frontEnd);
    }
    Runs.requireVacant(folder);
    return Runs.inNewFolder(
        folder, resumes, lock -> new GroupDriver(folder, lock, frontEnd).begin(job));
  }

  static GroupSummary resume(Folder folder, List<String> settings, FrontEnd frontEnd)
      throws IOException {
    if (!settings.isEmpty()) {
      throw new InputException(
          "--set: fits by group keep no walkers, so they cannot be extended or changed. Start a new run.");
    }
    return resume(folder, Optional.empty(), frontEnd);
  }

  private static GroupSummary resume(Folder folder, Optional<GroupJob> wanted, FrontEnd frontEnd)
      throws IOException {
    new ResultFiles(folder).requireKnownFormat();
    try (FolderLock lock = FolderLock.take(folder, wanted.isPresent())) {
      GroupDriver driver = new GroupDriver(folder, lock, frontEnd);
      Grouped stored = driver.store.read(driver::note);
      frontEnd.claimed(folder);
      if (wanted.isPresent()) {
        driver.requireSame(stored, wanted.get());
      }
      return Runs.notingFailure(folder, lock, frontEnd, unused -> driver.finish(stored));
    }
  }

  private GroupSummary begin(GroupJob job) throws IOException {
    Grouped all = new Grouped(job, group(job));
    requireSuited(all);
    store.write(all);
    frontEnd.claimed(folder);
    return Runs.notingFailure(folder, lock, frontEnd, unused -> finish(all));
  }

  private List<Group> group(GroupJob job) throws IOException {
    Folder table = folder.other(Locations.uriOf(job.data()));
    try (Cluster cluster = new Cluster(frontEnd, job, folder)) {
      return Grouping.run(cluster, table, job.by(), new Checkpoints(folder).newSharedFolderProbe());
    }
  }

  /** Refuses settings that suit no group, which are then at fault, and not the rows. */
  private void requireSuited(Grouped all) throws IOException {
    List<Group> groups =
        all.groups().stream().filter(group -> group.obstacle(all.job().by()).isEmpty()).toList();
    if (groups.isEmpty() || !VectorModule.isPresent()) {
      return;
    }
    int count = groups.size();
    int trials = Math.min(TRIALS, count);
    List<InputException> refusals = new ArrayList<>();
    try (Records.Reader reader = new Records.Reader(folder)) {
      for (long trial = 0; trial < trials; trial++) {
        Group group = groups.get((int) (trial * count / trials));
        try {
          all.job().experiment(group.key(), group.rows(reader));
          return;
        } catch (InputException refusal) {
          refusals.add(refusal);
        }
      }
    }
    if (trials == count || refusals.stream().map(Throwable::getMessage).distinct().count() == 1) {
      throw refusals.get(0);
    }
  }

  private void requireSame(Grouped stored, GroupJob wanted) throws IOException {
    if (!stored.job().asksTheSameAs(wanted)
        || !contents(stored.groups()).equals(contents(group(wanted)))) {
      throw new InputException(
          "--resume: %s holds another run: its settings or its data differ. Choose another folder with --out, or continue that run with isst resume."
              .formatted(folder.describe("")));
    }
  }

  private static List<String> contents(List<Group> groups) {
    return groups.stream().map(group -> group.digest() + " " + group.key()).toList();
  }

  private GroupSummary finish(Grouped all) throws IOException {
    SortedMap<Integer, Records.Place> fits = store.fits(all.groups().size(), this::note);
    store.keepOnly(all.groups(), fits.values());
    List<Integer> left =
        new ArrayList<>(
            IntStream.range(0, all.groups().size())
                .boxed()
                .filter(k -> !fits.containsKey(k))
                .toList());
    if (!left.isEmpty()) {
      writeResults(all, fits);
      try (Cluster cluster = new Cluster(frontEnd, all.job(), folder)) {
        FitRounds next =
            new FitRounds(cluster, all, new Checkpoints(folder).newSharedFolderProbe());
        while (!left.isEmpty()) {
          round(next, left).forEach(fit -> fits.put(fit.group(), fit.place()));
          left.removeIf(fits::containsKey);
          if (clock.areResultsDue() && !left.isEmpty()) {
            writeResults(all, fits);
          }
        }
      }
      store.keepOnly(all.groups(), fits.values());
    }
    return writeResults(all, fits);
  }

  private List<GroupFit.Stored> round(FitRounds next, List<Integer> left) throws IOException {
    double began = clock.seconds();
    List<GroupFit.Stored> made = next.next(left, clock.nextRound(0), frontEnd::starting);
    lock.confirm();
    rounds = store.commit(made);
    secondsOfRounds += clock.seconds() - began;
    LOG.info("Round {}: {} groups", rounds, made.size());
    return made;
  }

  private GroupSummary writeResults(Grouped all, SortedMap<Integer, Records.Place> fits)
      throws IOException {
    double began = clock.seconds();
    lock.confirm();
    boolean complete = fits.size() == all.groups().size();
    Status status = new Status(complete, notes, Optional.empty(), began, secondsOfRounds, rounds);
    GroupSummary summary = GroupFiles.write(folder, all, fits, status);
    if (!fits.isEmpty()) {
      clock.wroteResults(began);
    }
    return summary;
  }

  private void note(String sentence) {
    notes.add(sentence);
    frontEnd.note(sentence);
  }
}
