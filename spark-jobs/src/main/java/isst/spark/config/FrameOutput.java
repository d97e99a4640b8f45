package isst.spark.config;

import isst.molecule.setup.MolecularSystem;
import java.util.OptionalLong;

/**
 * Which of a molecule's samples keep their coordinates, as frames.
 *
 * @param every the steps from one frame to the next
 * @param samplesPerFrame the last of each so many samples has a frame
 */
public record FrameOutput(MolecularSystem molecule, long every, long samplesPerFrame) {
  /** Returns how many frames a walker has when it has so many samples. */
  public long framesIn(long samples) {
    return samples / samplesPerFrame;
  }

  public int atoms() {
    return molecule.topology().atoms().size();
  }

  /** Reads the steps between frames, if there are any, given those between samples or else zero. */
  static OptionalLong interval(Section samples, long sampleEvery) {
    if (!samples.has("frames")
        || samples.get("frames").shown().matches("true|yes|on|false|no|off")) {
      return samples.read("frames", Value::flag, false)
          ? OptionalLong.of(requireSamples(samples, sampleEvery))
          : OptionalLong.empty();
    }
    long unit = requireSamples(samples, sampleEvery);
    String allowed =
        "true, false, or a number of steps that is a multiple of samples.every (" + unit + ")";
    return OptionalLong.of(
        samples.read("frames", value -> value.count(allowed, n -> n > 0 && n % unit == 0)));
  }

  private static long requireSamples(Section samples, long sampleEvery) {
    if (sampleEvery == 0) {
      throw samples.error("frames", "frames need samples.every above zero.");
    }
    return sampleEvery;
  }
}
