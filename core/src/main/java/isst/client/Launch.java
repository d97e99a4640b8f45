package isst.client;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How to start a client. Making one starts nothing. Equal launches may share their clients. */
public final class Launch {
  /** In a command, these stand for the socket's name and for the Python interpreter. */
  public static final String SOCKET = "{socket}";

  public static final String PYTHON = "{python}";

  final String name;
  final List<String> command;
  final SortedMap<String, byte[]> files;
  final OptionalDouble timeout;
  final String farewell;

  /**
   * Describes a client.
   *
   * @param name what messages call it
   * @param files its working folder, by relative path
   * @param timeout the seconds to wait for it, if the user has said
   * @param farewell the ASCII text that asks it to quit
   */
  public Launch(
      String name,
      List<String> command,
      Map<String, byte[]> files,
      OptionalDouble timeout,
      String farewell) {
    this.name = name;
    this.command = List.copyOf(command);
    this.files = new TreeMap<>(files);
    this.timeout = timeout;
    this.farewell = farewell;
  }

  /** What messages call the client. */
  public String name() {
    return name;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Launch that
        && name.equals(that.name)
        && command.equals(that.command)
        && timeout.equals(that.timeout)
        && files.keySet().equals(that.files.keySet())
        && Arrays.deepEquals(files.values().toArray(), that.files.values().toArray());
  }

  @Override
  public int hashCode() {
    return command.hashCode();
  }
}
