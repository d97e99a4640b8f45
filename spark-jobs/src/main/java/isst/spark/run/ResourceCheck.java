package isst.spark.run;

import isst.input.InputException;
import isst.spark.config.Footprint;
import isst.spark.config.Job;
import isst.spark.store.Folder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Compares a job's needs with the driver's heap and the disk, before any work. */
final class ResourceCheck {
  private ResourceCheck() {}

  /** Refuses a job that cannot fit, and tells of one that may not. */
  static void require(Job job, Folder folder, Consumer<String> notes) {
    Footprint needs = Footprint.of(job);
    double heap = (double) Runtime.getRuntime().maxMemory();
    if (needs.leastDriver() > heap) {
      throw new InputException(
          "This run needs at least %s for the driver, which has %s. %s. Or ask for fewer points, reported temperatures or bins."
              .formatted(
                  Footprint.size(needs.leastDriver()),
                  Footprint.size(heap),
                  Footprint.MORE_MEMORY));
    } else if (needs.driver() > heap) {
      notes.accept(
          "This run may need up to %s for the driver, which has %s. If it runs out, resume it with more."
              .formatted(Footprint.size(needs.driver()), Footprint.size(heap)));
    }
    folder
        .local("")
        .map(ResourceCheck::freeBytes)
        .filter(free -> free > 0 && needs.disk() > free)
        .ifPresent(
            free ->
                notes.accept(
                    "This run may need up to %s of disk, and %s is free."
                        .formatted(Footprint.size(needs.disk()), Footprint.size(free))));
  }

  /** Zero if unknown. The folder need not exist yet. */
  private static double freeBytes(Path folder) {
    Path parent = folder.getParent();
    return Files.exists(folder) || parent == null
        ? (double) folder.toFile().getUsableSpace()
        : freeBytes(parent);
  }
}
