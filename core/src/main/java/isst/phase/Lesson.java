package isst.phase;

/**
 * What a pass has taught.
 *
 * @param repeats whether its phase needs another pass
 */
public record Lesson(Tuning tuning, boolean repeats) {
  static Lesson done(Tuning tuning) {
    return new Lesson(tuning, false);
  }

  static Lesson again(Tuning tuning) {
    return new Lesson(tuning, true);
  }
}
