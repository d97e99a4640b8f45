package isst.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import isst.client.Launch;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A Stan program with its data. Creating one compiles and runs nothing.
 *
 * @param file the program's name among the files of {@code settings}. It may include the others.
 * @param data in CmdStan's JSON format
 */
public record StanProgram(String file, ClientSettings settings, String data) {
  private static final String DATA = "data.json";
  private static final int DIGEST_BYTES = 16;

  /** Returns the executable. If it is not in the user's cache, this says so and builds it. */
  public Path executable(Runnable beforeBuilding) {
    return StanCache.executable(this, beforeBuilding);
  }

  /** Returns a digest of the program and its data. */
  public String digest() {
    List<byte[]> parts = sources();
    parts.add(data.getBytes(UTF_8));
    return digestOf(parts);
  }

  /** Describes a client on this machine, and builds it if need be. */
  Launch launch() {
    return new Launch(
        "The Stan program " + file,
        List.of(executable(() -> {}).toString(), Launch.SOCKET, DATA),
        Map.of(DATA, data.getBytes(UTF_8)),
        settings.timeout(),
        "");
  }

  /** Returns all the texts that the executable depends on. It holds the names, for its messages. */
  List<byte[]> sources() {
    List<byte[]> parts = new ArrayList<>(List.of(file.getBytes(UTF_8)));
    new TreeMap<>(settings.files())
        .forEach((name, text) -> parts.addAll(List.of(name.getBytes(UTF_8), text)));
    return parts;
  }

  static String digestOf(List<byte[]> parts) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (byte[] part : parts) {
        digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(part.length).array());
        digest.update(part);
      }
      return HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
