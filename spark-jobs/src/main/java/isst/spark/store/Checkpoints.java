package isst.spark.store;

import isst.input.InputException;
import isst.spark.config.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The subfolder that makes a run resumable: its job, and its last two checkpoints.
 *
 * <p>Tasks write files under names of their own. A round is committed by the one checkpoint file
 * that names them, so a file from a lost, repeated or speculative task is never read.
 */
public final class Checkpoints {
  public static final String FOLDER = "checkpoints";

  /** Nothing could replace the job, so it is kept twice. */
  private static final List<String> JOB_COPIES =
      List.of(FOLDER + "/job-1.bin", FOLDER + "/job-2.bin");

  private static final String WITNESS = FOLDER + "/driver-";
  private static final Pattern CHECKPOINT = Pattern.compile(FOLDER + "/round-(\\d{9})\\.bin");
  private static final Pattern FROM_TASK = Pattern.compile(FOLDER + "/(walkers|staged)-.*");

  private final Folder folder;

  /** The files that the newest checkpoint needs. */
  private Set<String> needed = Set.of();

  /** Opens the checkpoints in a run's folder. */
  public Checkpoints(Folder folder) {
    this.folder = folder;
  }

  /** Returns a stored name, after checking that it cannot lead out of the run's folder. */
  static String ownFile(String name) {
    if (!name.matches("[a-z]+(/\\w[\\w.-]*)+")) {
      throw new IllegalArgumentException("not a file of a run");
    }
    return name;
  }

  /** Stores the job. */
  public void writeJob(Job job) throws IOException {
    for (String copy : JOB_COPIES) {
      Envelope.write(folder, copy, List.of(job));
    }
  }

  /** Whether a job is stored. */
  public boolean hasJob() throws IOException {
    return folder.exists(JOB_COPIES.get(0)) || folder.exists(JOB_COPIES.get(1));
  }

  /** Whether any round has been committed. */
  public boolean hasRounds() throws IOException {
    return !newestFirst().isEmpty();
  }

  /** Writes a file under a name that none has had, and returns that name. */
  public String newWitness() throws IOException {
    for (String name : folder.list(FOLDER)) {
      if (name.startsWith(WITNESS)) {
        folder.delete(name);
      }
    }
    String name = WITNESS + UUID.randomUUID();
    folder.create(name, false).close();
    return name;
  }

  /** Refuses a folder that holds no stored job. */
  public void requireJob() throws IOException {
    if (!hasJob()) {
      throw new InputException(
          folder.describe("")
              + " is not the folder of a run: it has no "
              + JOB_COPIES.get(0)
              + ".");
    }
  }

  /** Returns the stored job. */
  public Job readJob(Consumer<String> notes) throws IOException {
    requireJob();
    try {
      return readJob(0);
    } catch (Damaged e) {
      Job job = readJob(1);
      notes.accept(e.getMessage() + ". Its copy was used.");
      return job;
    }
  }

  private Job readJob(int copy) throws IOException {
    return Envelope.read(folder, JOB_COPIES.get(copy), parts -> Job.read(parts.get(0)));
  }

  /** Returns the newest checkpoint that is whole, and says why if that is not the newest. */
  public Checkpoint latest(Job job, Consumer<String> notes) throws IOException {
    List<String> names = newestFirst();
    List<String> faults = new ArrayList<>();
    for (String name : names) {
      try {
        Checkpoint checkpoint = Envelope.read(folder, name, parts -> Checkpoint.read(parts, job));
        verify(job, checkpoint);
        faults.forEach(
            fault -> notes.accept(fault + ". Fell back to the previous checkpoint, " + name + "."));
        return checkpoint;
      } catch (Damaged e) {
        faults.add(String.valueOf(e.getMessage()));
      }
    }
    if (!names.isEmpty() && !names.contains(nameOf(1))) {
      throw new IOException(
          "No checkpoint is whole, so the run cannot go on. " + String.join(". ", faults) + ".");
    }
    faults.forEach(fault -> notes.accept(fault + ". Fell back to the start of the run."));
    return Checkpoint.start(job);
  }

  /** Returns the newest checkpoint, whatever has become of its walkers. */
  public Checkpoint newest(Job job) throws IOException {
    List<String> names = newestFirst();
    return names.isEmpty()
        ? Checkpoint.start(job)
        : Envelope.read(folder, names.get(0), parts -> Checkpoint.read(parts, job));
  }

  private List<String> newestFirst() throws IOException {
    return folder.list(FOLDER).stream()
        .filter(CHECKPOINT.asMatchPredicate())
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private void verify(Job job, Checkpoint checkpoint) throws IOException {
    for (int point = 0; point < job.size(); point++) {
      for (Shard shard : checkpoint.points().get(point).shards()) {
        try (WalkerReader reader = new WalkerReader(folder, List.of(shard), shard.first())) {
          for (int i = 0; i < shard.count(); i++) {
            reader.read(1);
          }
        }
      }
    }
    new KeptSamples(folder, job).verify(checkpoint);
  }

  /** Makes a checkpoint the newest, by removing whatever later rounds left. */
  public void restore(Job job, Checkpoint checkpoint) throws IOException {
    for (String name : folder.list(FOLDER)) {
      if (CHECKPOINT.matcher(name).matches() && name.compareTo(nameOf(checkpoint.rounds())) > 0) {
        folder.delete(name);
      }
    }
    publish(checkpoint);
    new KeptSamples(folder, job).removeAfter(checkpoint);
    needed = filesOf(checkpoint);
  }

  /** Commits a round, and deletes what neither it nor the round before needs. */
  public void commit(Checkpoint checkpoint) throws IOException {
    Envelope.write(folder, nameOf(checkpoint.rounds()), checkpoint.parts());
    publish(checkpoint);
    Set<String> previous = needed;
    needed = filesOf(checkpoint);
    for (String name : folder.list(FOLDER)) {
      boolean ours = CHECKPOINT.matcher(name).matches() || FROM_TASK.matcher(name).matches();
      if (ours && !needed.contains(name) && !previous.contains(name)) {
        folder.delete(name);
      }
    }
  }

  private void publish(Checkpoint checkpoint) throws IOException {
    for (Checkpoint.Staged staged : checkpoint.staged()) {
      if (folder.exists(staged.file())) {
        folder.move(staged.file(), staged.destination());
      }
    }
  }

  private static Set<String> filesOf(Checkpoint checkpoint) {
    Stream<String> walkers =
        checkpoint.points().stream().flatMap(point -> point.shards().stream()).map(Shard::file);
    return Stream.concat(walkers, Stream.of(nameOf(checkpoint.rounds())))
        .collect(Collectors.toSet());
  }

  private static String nameOf(int rounds) {
    return String.format(Locale.ROOT, "%s/round-%09d.bin", FOLDER, rounds);
  }
}
