package isst.spark.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import isst.input.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads manifest.json as a stream, which starts far sooner than Jackson's object mapper. */
final class Manifest {
  private static final int MOST_WARNINGS = 1000;

  private Manifest() {}

  /**
   * Copies the manifest and returns its swept keys. Numbers become text, because JavaScript would
   * round a 64-bit seed.
   */
  static List<String> copy(String manifest, JsonGenerator json) throws IOException {
    List<String> sweptKeys = new ArrayList<>();
    try (JsonParser parser = new JsonFactory().createParser(manifest)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new InputException("manifest.json: expected a JSON object");
      }
      json.writeStartObject();
      while (!parser.getParsingContext().inRoot()) {
        JsonToken token = parser.nextToken();
        if (isBeyondUse(token, parser.getParsingContext())) {
          parser.skipChildren();
          continue;
        }
        if (token == JsonToken.VALUE_STRING && isSweep(parser.getParsingContext())) {
          sweptKeys.add(parser.getText());
        }
        if (token.isNumeric()) {
          json.writeString(parser.getText());
        } else {
          json.copyCurrentEvent(parser);
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException("manifest.json: " + e.getOriginalMessage());
    }
    return sweptKeys;
  }

  /** A large sweep has warnings by the megabyte. The page shows its brief ones. */
  private static boolean isBeyondUse(JsonToken token, JsonStreamContext context) {
    JsonStreamContext list = token.isStructStart() ? context.getParent() : context;
    return list.inArray()
        && list.getCurrentIndex() >= MOST_WARNINGS
        && list.getParent().getParent().inRoot()
        && List.of("warnings", "diagnostics", "note_diagnostics")
            .contains(list.getParent().getCurrentName());
  }

  private static boolean isSweep(JsonStreamContext context) {
    JsonStreamContext owner = context.getParent();
    return context.inArray()
        && owner.getParent().inRoot()
        && "sweep".equals(owner.getCurrentName());
  }
}
