package isst.spark.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import isst.client.ClientResources;
import isst.spark.run.CancellableCall;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.StreamSupport;

/** Carries out one command for the Python package, which sends it as JSON: see _commands.py. */
final class Request {
  /** This begins the last line of the messages. The status and the output follow it as JSON. */
  private static final char END = '\u0004';

  private Request() {}

  /** Runs the command. Its messages, and then its ending, go to {@code err}. */
  static void answer(String json, Optional<CancellableCall> session, PrintWriter err) {
    ObjectMapper mapper = new ObjectMapper();
    StringWriter out = new StringWriter();
    int status = 1;
    try {
      JsonNode request = mapper.readTree(json);
      new ClientResources(1, List.of(), Optional.ofNullable(request.path("python").textValue()))
          .assign();
      Caller caller =
          new Caller(
              Optional.of(request.path("input").asText()),
              Path.of(request.path("folder").asText()),
              session);
      String[] arguments =
          StreamSupport.stream(request.path("arguments").spliterator(), false)
              .map(JsonNode::asText)
              .toArray(String[]::new);
      status = Main.execute(caller, new PrintWriter(out), err, arguments);
    } catch (JsonProcessingException | LinkageError e) {
      e.printStackTrace(err);
    } finally {
      err.println(
          "\n"
              + END
              + mapper.createObjectNode().put("status", status).put("output", out.toString()));
      err.flush();
    }
  }
}
