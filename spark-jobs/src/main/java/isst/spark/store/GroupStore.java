package isst.spark.store;

import isst.input.Binary;
import isst.spark.config.GroupJob;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * What makes fits by group resumable: the job, each group's rows, and the finished fits.
 *
 * <p>Tasks write rows and fits under names of their own. The job's file commits the rows, and one
 * file for each round commits that round's fits.
 */
public record GroupStore(Folder folder) {
  private static final String PREFIX = Checkpoints.FOLDER + "/";
  private static final List<String> JOB_COPIES =
      List.of(PREFIX + "groups-1.bin", PREFIX + "groups-2.bin");
  private static final String COMMIT = PREFIX + "fitted-";

  /** A job, and its groups in the order of their keys. */
  public record Grouped(GroupJob job, List<Group> groups) {}

  /** Whether a job is stored. */
  public boolean hasJob() throws IOException {
    return folder.exists(JOB_COPIES.get(0)) || folder.exists(JOB_COPIES.get(1));
  }

  /** Returns the writer of the rows that one attempt at a task groups. */
  public Records.Writer rowWriter(String attempt) {
    return new Records.Writer(folder, PREFIX + "rows-" + attempt + ".bin");
  }

  /** Returns the writer of the fits that one attempt at a task makes. */
  public Records.Writer fitWriter(String attempt) {
    return new Records.Writer(folder, PREFIX + "fits-" + attempt + ".bin");
  }

  /** Stores the job. */
  public void write(Grouped grouped) throws IOException {
    for (String copy : JOB_COPIES) {
      Envelope.write(
          folder, copy, List.of(grouped.job, out -> Binary.writeList(out, grouped.groups)));
    }
  }

  /** Returns the stored job. */
  public Grouped read(Consumer<String> notes) throws IOException {
    return Envelope.readEither(
        folder,
        JOB_COPIES,
        (parts, format) ->
            new Grouped(GroupJob.read(parts.get(0)), Binary.readList(parts.get(1), Group::read)),
        notes);
  }

  /** Commits the fits of a round, and returns the number of rounds so far. */
  public int commit(List<GroupFit.Stored> fits) throws IOException {
    List<String> earlier = commits();
    String last = earlier.isEmpty() ? "0" : earlier.get(earlier.size() - 1).replaceAll("\\D", "");
    int round = Integer.parseInt(last) + 1;
    Envelope.write(
        folder,
        String.format(Locale.ROOT, "%s%09d.bin", COMMIT, round),
        List.of(out -> Binary.writeList(out, fits)));
    return round;
  }

  /** Whether any round has been committed. */
  public boolean hasRounds() throws IOException {
    return !commits().isEmpty();
  }

  private List<String> commits() throws IOException {
    return folder.list(Checkpoints.FOLDER).stream()
        .filter(name -> name.matches(COMMIT + "\\d{9}\\.bin"))
        .toList();
  }

  /** Returns the place of each finished fit that is whole. Any other group can be fitted again. */
  public SortedMap<Integer, Records.Place> fits(int groups, Consumer<String> notes)
      throws IOException {
    SortedMap<Integer, Records.Place> places = new TreeMap<>();
    SortedMap<Integer, Records.Place> whole = new TreeMap<>();
    Set<String> faults = new LinkedHashSet<>();
    for (String commit : commits()) {
      try {
        Envelope.read(
                folder,
                commit,
                (parts, format) -> Binary.readList(parts.get(0), GroupFit.Stored::read))
            .forEach(fit -> places.put(fit.group(), fit.place()));
      } catch (Damaged e) {
        faults.add(String.valueOf(e.getMessage()));
        folder.delete(commit);
      }
    }
    try (Records.Reader reader = new Records.Reader(folder)) {
      for (Map.Entry<Integer, Records.Place> fit : places.subMap(0, groups).entrySet()) {
        try {
          reader.read(fit.getValue(), GroupFit::read);
          whole.put(fit.getKey(), fit.getValue());
        } catch (Damaged e) {
          faults.add(String.valueOf(e.getMessage()));
        }
      }
    }
    faults.forEach(fault -> notes.accept(fault + ". Its groups were fitted again."));
    return whole;
  }

  /** Deletes the rows and fits that lost, repeated or uncommitted tasks have left. */
  public void keepOnly(List<Group> groups, Collection<Records.Place> fits) throws IOException {
    Set<String> needed = new HashSet<>();
    groups.forEach(group -> needed.add(group.place().file()));
    fits.forEach(place -> needed.add(place.file()));
    Requests.forEach(
        folder.list(Checkpoints.FOLDER).stream()
            .filter(name -> name.matches(PREFIX + "(rows|fits)-.*") && !needed.contains(name))
            .toList(),
        folder::delete);
  }
}
