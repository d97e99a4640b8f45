package isst.molecule.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/**
 * Encodes a DCD trajectory in CHARMM's layout: little-endian, in Å, with no unit cell. A file is a
 * header followed by its frames.
 */
public final class Dcd {
  /** CHARMM's unit of time, in ps. */
  private static final double AKMA = 0.04888821;

  private static final int CHARMM_VERSION = 24;
  private static final int CONTROL_BYTES = 84;
  private static final int TITLE_LENGTH = 80;

  /** Fortran writes a record's length before and after it. */
  private static final int MARKER_BYTES = 2 * Integer.BYTES;

  private Dcd() {}

  /** Returns the length of a header in bytes. */
  public static int headerBytes() {
    return CONTROL_BYTES + (Integer.BYTES + TITLE_LENGTH) + Integer.BYTES + 3 * MARKER_BYTES;
  }

  /** Returns the length of a frame in bytes. */
  public static int frameBytes(int atoms) {
    return 3 * (atoms * Float.BYTES + MARKER_BYTES);
  }

  /**
   * Returns a header. The format counts steps in 32 bits, so a longer run is described with one
   * step per frame and a time step as long as a frame's. The first frame's time is then rounded to
   * a whole number of frames.
   */
  public static byte[] header(
      int atoms, int frames, long firstStep, long stepsBetween, double timeStepPs) {
    boolean fits = firstStep + (double) Math.max(1, frames) * stepsBetween <= Integer.MAX_VALUE;
    long unit = fits ? 1 : Math.max(1, stepsBetween);
    long first = firstStep / unit;
    long between = stepsBetween / unit;
    ByteBuffer out = ByteBuffer.allocate(headerBytes()).order(ByteOrder.LITTLE_ENDIAN);
    out.putInt(CONTROL_BYTES).put("CORD".getBytes(StandardCharsets.US_ASCII));
    out.putInt(frames).putInt(clamp(first)).putInt(clamp(between));
    out.putInt(clamp(first + Math.max(0, frames - 1) * between));
    out.put(new byte[5 * Integer.BYTES]).putFloat((float) (timeStepPs * unit / AKMA));
    out.put(new byte[9 * Integer.BYTES]).putInt(CHARMM_VERSION).putInt(CONTROL_BYTES);

    String title = String.format(Locale.ROOT, "%-80s", "REMARKS Written by isst");
    out.putInt(Integer.BYTES + TITLE_LENGTH).putInt(1);
    out.put(title.getBytes(StandardCharsets.US_ASCII)).putInt(Integer.BYTES + TITLE_LENGTH);
    return out.putInt(Integer.BYTES).putInt(atoms).putInt(Integer.BYTES).array();
  }

  /** Returns a header whose title ends with the CRC-32C of the frames. Viewers ignore it. */
  public static byte[] withChecksum(byte[] header, int checksum) {
    byte[] text =
        String.format(Locale.ROOT, "CRC-32C %08x", checksum).getBytes(StandardCharsets.US_ASCII);
    int titleEnd = CONTROL_BYTES + MARKER_BYTES + 2 * Integer.BYTES + TITLE_LENGTH;
    return ByteBuffer.wrap(header.clone()).put(titleEnd - text.length, text).array();
  }

  /** Returns a frame, given x, y and z of each atom. */
  public static byte[] frame(double[] positionNm) {
    int atoms = positionNm.length / 3;
    ByteBuffer out = ByteBuffer.allocate(frameBytes(atoms)).order(ByteOrder.LITTLE_ENDIAN);
    for (int axis = 0; axis < 3; axis++) {
      out.putInt(atoms * Float.BYTES);
      for (int atom = 0; atom < atoms; atom++) {
        out.putFloat((float) (10 * positionNm[3 * atom + axis]));
      }
      out.putInt(atoms * Float.BYTES);
    }
    return out.array();
  }

  private static int clamp(long steps) {
    return (int) Math.min(steps, Integer.MAX_VALUE);
  }
}
