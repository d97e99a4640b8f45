package isst.estimate;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A row of sums whose bits do not depend on the order of their terms, and which cannot overflow.
 *
 * <p>This is the binned summation of Demmel and Nguyen. Bit positions are divided into fixed bins
 * of 27 bits. A sum keeps the highest bin that any term has reached and the two below, as integers,
 * and never carries between them. So each bin is an exact integer sum, and the dropped bits are the
 * same in every order: under 2⁻⁵⁴ of the largest term, per term. Results therefore do not depend on
 * how walkers are split among tasks, or steps among rounds.
 */
public final class ExactSums {
  /** The most terms that one sum may take. */
  public static final long MAX_TERMS = 1L << 36;

  private static final int BIN_BITS = 27;
  private static final long BIN_MASK = (1L << BIN_BITS) - 1;
  private static final int BINS = 3;

  /** The words per sum: the index of its highest bin, and then its bins from high to low. */
  private static final int STRIDE = 1 + BINS;

  private static final long EMPTY = Long.MIN_VALUE / 2;
  private static final long NOT_FINITE = Long.MAX_VALUE / 2;
  private static final double MAX_LOG = 1e15;
  private static final double LN2 = 0.6931471805599453;

  // Codes that stand for a sum's highest bin in the stored form.
  private static final int EMPTY_CODE = 0;
  private static final int NOT_FINITE_CODE = 1;
  private static final int FIRST_BIN_CODE = 2;

  private final long[] words;

  /** Creates {@code size} sums, all zero. */
  public ExactSums(int size) {
    words = new long[size * STRIDE];
    for (int at = 0; at < words.length; at += STRIDE) {
      words[at] = EMPTY;
    }
  }

  /** Returns the power of two nearest to exp(logValue), as its exponent. */
  static long exponentFor(double logValue) {
    return Math.abs(logValue) < MAX_LOG ? Math.round(logValue / LN2) : 0;
  }

  /** Returns the logarithm of 2^exponent. */
  static double logOf(long exponent) {
    return exponent * LN2;
  }

  /** Adds a term to one sum. A term that is not finite makes that sum NaN. */
  public void add(int index, double value) {
    add(index, value, 0);
  }

  /** Adds exp(logValue) to one sum. */
  public void addExp(int index, double logValue) {
    long exponent = exponentFor(logValue);
    add(index, StrictMath.exp(logValue - logOf(exponent)), exponent);
  }

  /** Adds value · 2^exponent to one sum. */
  void add(int index, double value, long exponent) {
    int at = index * STRIDE;
    int ownExponent = Math.getExponent(value);
    if (ownExponent < Double.MIN_EXPONENT) {
      return;
    }
    if (ownExponent > Double.MAX_EXPONENT) {
      raise(at, NOT_FINITE);
      return;
    }
    long bits = Double.doubleToRawLongBits(value);
    long place = exponent + ownExponent;
    long bin = Math.floorDiv(place, BIN_BITS);
    int inTopBin = (int) (place - bin * BIN_BITS);
    long digits = ((bits & ((1L << 52) - 1)) | (1L << 52)) << 1;
    long sign = (bits >> 63) | 1;
    addBins(
        at,
        bin,
        sign * (digits >>> (53 - inTopBin)),
        sign * ((digits >>> (26 - inTopBin)) & BIN_MASK),
        sign * ((digits << (inTopBin + 1)) & BIN_MASK));
  }

  /** Adds one of another row's sums to one of this row's. */
  public void add(int index, ExactSums other, int otherIndex) {
    long[] from = other.words;
    int at = otherIndex * STRIDE;
    addBins(index * STRIDE, from[at], from[at + 1], from[at + 2], from[at + 3]);
  }

  /** Adds each of another row's sums to this row's. */
  void addAll(ExactSums other) {
    long[] from = other.words;
    for (int at = 0; at < words.length; at += STRIDE) {
      addBins(at, from[at], from[at + 1], from[at + 2], from[at + 3]);
    }
  }

  /** Replaces one sum by another, which is then emptied. */
  void move(int from, int to) {
    System.arraycopy(words, from * STRIDE, words, to * STRIDE, STRIDE);
    Arrays.fill(words, from * STRIDE, (from + 1) * STRIDE, 0);
    words[from * STRIDE] = EMPTY;
  }

  private void addBins(int at, long bin, long high, long middle, long low) {
    if (bin > words[at]) {
      raise(at, bin);
    }
    long gap = words[at] - bin;
    if (gap == 0) {
      words[at + 1] += high;
      words[at + 2] += middle;
      words[at + 3] += low;
    } else if (gap == 1) {
      words[at + 2] += high;
      words[at + 3] += middle;
    } else if (gap == 2) {
      words[at + 3] += high;
    }
  }

  private void raise(int at, long bin) {
    long gap = bin - words[at];
    if (gap > 0) {
      for (int k = BINS; k >= 1; k--) {
        words[at + k] = k > gap ? words[at + k - (int) gap] : 0;
      }
      words[at] = bin;
    }
  }

  /**
   * Returns a binary exponent near that of a sum's largest term. An empty or NaN sum gives a very
   * negative value, which {@link #isKnown} detects.
   */
  long exponent(int index) {
    long bin = words[index * STRIDE];
    return bin == EMPTY || bin == NOT_FINITE ? EMPTY : bin * BIN_BITS;
  }

  /** Whether a result of {@link #exponent} came from a finite sum with at least one term. */
  static boolean isKnown(long exponent) {
    return exponent != EMPTY;
  }

  /** Returns one sum. */
  public double value(int index) {
    return scaled(index, 0);
  }

  /** Returns the logarithm of one sum. */
  public double log(int index) {
    return StrictMath.log(scaled(index, exponent(index))) + logOf(exponent(index));
  }

  /** Returns one sum divided by 2^exponent. */
  double scaled(int index, long exponent) {
    int at = index * STRIDE;
    if (words[at] == EMPTY || words[at] == NOT_FINITE) {
      return words[at] == EMPTY ? 0 : Double.NaN;
    }
    double sum = words[at + 1] + (words[at + 2] + words[at + 3] * 0x1p-27) * 0x1p-27;
    return Math.scalb(sum, (int) Math.max(-4000, Math.min(4000, exponent(index) - exponent)));
  }

  /**
   * Returns the maximum number of bytes that {@link #put} writes for a row of {@code size} sums.
   */
  static int maxBytes(int size) {
    return size * STRIDE * Binary.MAX_VARINT_BYTES;
  }

  /**
   * Writes each sum as varints: a code for its highest bin, then its bins unless it is empty or
   * NaN.
   */
  void put(ByteBuffer out) {
    for (int at = 0; at < words.length; at += STRIDE) {
      long bin = words[at];
      if (bin == EMPTY || bin == NOT_FINITE) {
        Binary.putVarint(out, bin == EMPTY ? EMPTY_CODE : NOT_FINITE_CODE);
        continue;
      }
      Binary.putVarint(out, bin < 0 ? bin : bin + FIRST_BIN_CODE);
      for (int k = 1; k <= BINS; k++) {
        Binary.putVarint(out, words[at + k]);
      }
    }
  }

  /** Reads the output of {@link #put} into this row, which must be empty. */
  void get(ByteBuffer in) {
    for (int at = 0; at < words.length; at += STRIDE) {
      long code = Binary.getVarint(in);
      if (code == EMPTY_CODE || code == NOT_FINITE_CODE) {
        words[at] = code == EMPTY_CODE ? EMPTY : NOT_FINITE;
        continue;
      }
      words[at] = code < 0 ? code : code - FIRST_BIN_CODE;
      for (int k = 1; k <= BINS; k++) {
        words[at + k] = Binary.getVarint(in);
      }
    }
  }

  /** Writes every word as eight bytes, without the varint encoding of {@link #put}. */
  void write(DataOutput out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES);
    bytes.asLongBuffer().put(words);
    out.write(bytes.array());
  }

  void read(ByteBuffer in) {
    for (int i = 0; i < words.length; i++) {
      words[i] = in.getLong();
    }
  }
}
