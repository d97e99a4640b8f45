package isst.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Decodes text files in common encodings, and formats text and numbers for error messages. */
public final class Text {
  private static final int MAX_QUOTED = 60;

  private Text() {}

  /**
   * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and failing those
   * Windows-1252, which covers Latin-1. Every kind of line ending becomes {@code \n}.
   */
  public static String decode(byte[] bytes) {
    String text;
    try {
      text = encodingOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUnicode) {
      int mark = startsWith(bytes, 0xEF, 0xBB, 0xBF) ? 3 : 0;
      text = new String(bytes, mark, bytes.length - mark, Charset.forName("windows-1252"));
    }
    return text.replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n');
  }

  private static Charset encodingOf(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    // Without a byte-order mark, detect UTF-16 by the zero byte in a leading ASCII character.
    if (startsWith(bytes, 0xFE, 0xFF) || startsWith(bytes, 0)) {
      return StandardCharsets.UTF_16BE;
    }
    if (startsWith(bytes, 0xFF, 0xFE) || (bytes.length > 1 && bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    return bytes.length >= prefix.length
        && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
  }

  /** Quotes a user's text for a message: shortened, and with no control characters. */
  public static String quote(String text) {
    String start = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + start.replaceAll("\\p{Cc}", "?") + "'";
  }

  /** Rounds a number to the given significant digits, for a message or a table on the screen. */
  public static String round(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(value) < 1e15 && Math.abs(value) >= 1e-6
        ? rounded.toPlainString()
        : rounded.toString();
  }

  /** Returns an error message that says that a word is not one of the choices. */
  public static String notOneOf(String word, List<String> choices) {
    return "expected one of %s, but found %s.%s"
        .formatted(String.join(", ", choices), quote(word), suggestion(word, choices));
  }

  /** Returns " Did you mean 'x'?" for the candidate that the word may misspell, or else "". */
  public static String suggestion(String word, Collection<String> candidates) {
    return nearest(word, candidates).map(name -> " Did you mean " + quote(name) + "?").orElse("");
  }

  /** Returns the candidate that is fewest edits from the word, if any is close. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    if (word.length() > MAX_QUOTED) {
      return Optional.empty();
    }
    return candidates.stream()
        .sorted()
        .min(Comparator.comparingInt(candidate -> edits(word, candidate)))
        .filter(best -> edits(word, best) <= Math.max(2, word.length() / 3));
  }

  /** The Levenshtein distance, ignoring case. */
  private static int edits(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (from.regionMatches(true, i, to, j - 1, 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
