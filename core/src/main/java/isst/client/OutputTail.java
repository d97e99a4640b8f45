package isst.client;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;

/** Reads a program's output continuously, and keeps its last few kilobytes for error messages. */
final class OutputTail {
  private static final int KEPT_BYTES = 4096;
  private static final int SHOWN_LINES = 20;

  private final byte[] ring = new byte[KEPT_BYTES];
  private final Thread reader;
  private long length;

  OutputTail(InputStream output) {
    reader = new Thread(() -> drain(output), "isst-client-output");
    reader.setDaemon(true);
    reader.start();
  }

  private void drain(InputStream output) {
    byte[] chunk = new byte[KEPT_BYTES];
    try (output) {
      for (int count = output.read(chunk); count >= 0; count = output.read(chunk)) {
        keep(chunk, count);
      }
    } catch (IOException ended) {
      // Java closes the stream when the program ends.
    }
  }

  private synchronized void keep(byte[] chunk, int count) {
    for (int i = 0; i < count; i++) {
      ring[(int) (length++ % KEPT_BYTES)] = chunk[i];
    }
  }

  /** Returns how many bytes the program has printed so far. */
  synchronized long length() {
    return length;
  }

  /** Returns the last lines of a program that has ended, indented and with no control codes. */
  String lastLines() {
    try {
      reader.join(1000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    List<String> lines = text().lines().filter(line -> !line.isBlank()).toList();
    return lines.stream()
        .skip(Math.max(0, lines.size() - SHOWN_LINES))
        .map(line -> "  " + line.replaceAll("[\\p{Cc}&&[^\\t]]", "?"))
        .collect(Collectors.joining("\n"));
  }

  private synchronized String text() {
    byte[] bytes = new byte[(int) Math.min(length, KEPT_BYTES)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = ring[(int) ((length - bytes.length + i) % KEPT_BYTES)];
    }
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
