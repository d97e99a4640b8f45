package isst.experiment;

/**
 * What has been learned from a pass.
 *
 * @param repeats whether its phase needs another pass
 */
public record Adaptation(Tuning tuning, boolean repeats) {
  public static Adaptation done(Tuning tuning) {
    return new Adaptation(tuning, false);
  }

  public static Adaptation again(Tuning tuning) {
    return new Adaptation(tuning, true);
  }
}
