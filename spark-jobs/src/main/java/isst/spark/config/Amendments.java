package isst.spark.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import isst.input.InputException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The changes that may be made to a stored job. */
public final class Amendments {
  private Amendments() {}

  /**
   * Returns the job with another length, stopping rule or timeout. Anything else would alter the
   * run.
   */
  public static Job forResume(Job job, List<String> settings) {
    if (settings.isEmpty()) {
      return job;
    }
    Config overrides = overrides(job, settings);
    Job amended = job.amended(overrides::withFallback);
    requireOnly(
        job,
        amended,
        overrides,
        key ->
            key.equals("run.steps") || key.startsWith("run.until") || key.equals("system.timeout"),
        "resume can change only run.steps, run.until and system.timeout. Start a new run, or for other"
            + " temperatures and histograms use reweight.");
    return amended;
  }

  /** Returns the job as it would be with other observe settings, observing the stored samples. */
  public static Job forReweight(Job job, List<String> settings) {
    Config overrides = overrides(job, settings);
    boolean newBetas =
        overrides.hasPath("observe.beta") || overrides.hasPath("observe.temperature");
    Job amended =
        job.amended(
            stored -> {
              if (!stored.hasPath("samples.every") || stored.getLong("samples.every") == 0) {
                throw new InputException(
                    "This run kept no samples, so it cannot be reweighted. Run it with samples.every set.");
              }
              Config kept =
                  newBetas
                      ? stored.withoutPath("observe.beta").withoutPath("observe.temperature")
                      : stored;
              return overrides
                  .withFallback(kept.withoutPath("run.until"))
                  .withValue("observe.every", stored.getValue("samples.every"));
            });
    requireOnly(
        job,
        amended,
        overrides,
        key -> key.startsWith("observe.") && !key.equals("observe.every"),
        "reweight can change only the keys under observe, and observe.every is that of the samples.");
    return amended;
  }

  private static Config overrides(Job job, List<String> settings) {
    Config overrides = Hocon.overrides(settings);
    if (overrides.hasPathOrNull("sweep")) {
      throw new InputException("--set: sweep: the points of a stored run cannot change.");
    }
    for (String key : job.sweptKeys()) {
      if (overrides.hasPathOrNull(key)
          && !(overrides.hasPath(key) && overrides.getValue(key) instanceof ConfigObject)) {
        throw new InputException("--set: " + key + ": this key is swept, so it cannot change.");
      }
    }
    return overrides;
  }

  /** A key that may not change may still be set to the value that it has. */
  private static void requireOnly(
      Job job, Job amended, Config overrides, Predicate<String> free, String reason) {
    for (String key : leaves(overrides.root(), "").filter(free.negate()).toList()) {
      for (int point = 0; point < job.size(); point++) {
        Config before = job.stored(point);
        Config after = amended.stored(point);
        if (!before.hasPath(key)
            || !after.hasPath(key)
            || !before.getValue(key).equals(after.getValue(key))) {
          throw new InputException("--set: " + key + ": " + reason);
        }
      }
    }
  }

  /** Unlike the library's entries, these include keys that are set to null. */
  private static Stream<String> leaves(ConfigObject object, String prefix) {
    return object.keySet().stream()
        .sorted()
        .flatMap(
            key ->
                object.get(key) instanceof ConfigObject inner
                    ? leaves(inner, prefix + ConfigUtil.joinPath(key) + ".")
                    : Stream.of(prefix + ConfigUtil.joinPath(key)));
  }
}
