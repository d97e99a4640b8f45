package isst.external;

import isst.client.Client;
import isst.client.ClientLease;
import isst.client.Launch;
import isst.input.InputException;
import isst.input.InputFiles;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Talks to one of isst's own clients. A request is three integers (what to do, its option, and a
 * count) and that many numbers. A reply is a count and that many numbers or bytes of text, or a
 * negative count and that many bytes of an error. The other side is isst_channel.py or
 * isst_stan.cpp.
 */
final class ScriptSession implements AutoCloseable {
  private static final String CHANNEL = "isst_channel.py";

  private static final int MAX_TEXT_BYTES = 1 << 26;

  private final Launch launch;
  private final ClientLease lease;

  ScriptSession(Launch launch) {
    this.launch = launch;
    lease = new ClientLease(launch);
  }

  /** Describes a client that runs a script from this package's resources. */
  static Launch launch(
      String name, String script, List<String> arguments, ClientSettings settings) {
    Map<String, byte[]> files = new TreeMap<>(settings.files());
    Stream.of(CHANNEL, script)
        .forEach(file -> files.put(file, InputFiles.resource(ScriptSession.class, file)));
    List<String> command =
        Stream.concat(Stream.of(Launch.PYTHON, script, Launch.SOCKET), arguments.stream()).toList();
    return new Launch(name, command, files, settings.timeout(), "");
  }

  /**
   * Sends a request, and returns the numbers of the reply.
   *
   * @param lengths the lengths that a valid reply may have
   * @throws InputException if the script raised an exception. The session remains usable.
   */
  double[] ask(int request, int option, double[] numbers, int... lengths) {
    int count = send(request, option, numbers);
    Client client = lease.client();
    if (Arrays.stream(lengths).noneMatch(length -> length == count)) {
      throw client.failure("has sent garbage.");
    }
    double[] reply = new double[count];
    client.receive(reply);
    client.answered();
    return reply;
  }

  /** The same, for a request whose reply is text. */
  String askForText(int request, double[] numbers) {
    return receiveText(send(request, 0, numbers));
  }

  /** Sends a request, and returns the count with which its reply begins. */
  private int send(int request, int option, double[] numbers) {
    Client client = lease.client();
    ByteBuffer out = client.compose(3 * Integer.BYTES + Double.BYTES * numbers.length);
    out.putInt(request).putInt(option).putInt(numbers.length).asDoubleBuffer().put(numbers);
    out.position(out.position() + Double.BYTES * numbers.length);
    client.send();
    int count = client.receive(Integer.BYTES).getInt();
    if (count < 0) {
      throw new InputException(launch.name() + " " + receiveText(-count).strip());
    }
    return count;
  }

  private String receiveText(int bytes) {
    Client client = lease.client();
    if (bytes < 0 || bytes > MAX_TEXT_BYTES) {
      throw client.failure("has sent garbage.");
    }
    byte[] text = new byte[bytes];
    client.receive(bytes).get(text);
    client.answered();
    return new String(text, StandardCharsets.UTF_8);
  }

  Client client() {
    return lease.client();
  }

  @Override
  public void close() {
    lease.close();
  }
}
