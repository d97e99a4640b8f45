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

  private static boolean isSweep(JsonStreamContext context) {
    JsonStreamContext owner = context.getParent();
    return context.inArray()
        && owner.getParent().inRoot()
        && "sweep".equals(owner.getCurrentName());
  }
}
