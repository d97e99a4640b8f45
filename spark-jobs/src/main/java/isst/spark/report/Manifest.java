package isst.spark.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import isst.input.InputException;
import isst.model.Observable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads manifest.json as a stream, which starts far sooner than Jackson's object mapper. */
record Manifest(List<String> sweptKeys, Map<String, Integer> largeArrays, Set<String> observables) {
  private static final int MOST_WARNINGS = 1000;

  /**
   * Copies the manifest and returns what the tables need of it. Numbers become text, because
   * JavaScript would round a 64-bit seed.
   */
  static Manifest copy(String manifest, JsonGenerator json) throws IOException {
    Map<String, Integer> largeArrays = new LinkedHashMap<>();
    Set<String> observables = new HashSet<>();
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
        if (token == JsonToken.VALUE_STRING && isIn("sweep", parser.getParsingContext())) {
          sweptKeys.add(parser.getText());
        } else if (token == JsonToken.VALUE_NUMBER_INT
            && isIn("large_arrays", parser.getParsingContext())) {
          largeArrays.put(parser.currentName(), parser.getIntValue());
        } else if (token == JsonToken.FIELD_NAME && isInUnits(parser.getParsingContext())) {
          observables.add(parser.getText());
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
    return new Manifest(sweptKeys, largeArrays, observables);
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

  /** Whether a list or an object is the value of a top-level field. */
  private static boolean isIn(String field, JsonStreamContext context) {
    JsonStreamContext owner = context.getParent();
    return !owner.inRoot() && owner.getParent().inRoot() && field.equals(owner.getCurrentName());
  }

  /** Whether an object is the one within units, which lists the observables. */
  private static boolean isInUnits(JsonStreamContext context) {
    return !context.getParent().inRoot() && isIn("units", context.getParent());
  }

  /** Returns the large arrays that do not fit in so many rows, beside the ones before them. */
  List<String> arraysBeyond(int rows) {
    List<String> beyond = new ArrayList<>();
    int room = rows;
    for (Map.Entry<String, Integer> array : largeArrays.entrySet()) {
      if (array.getValue() > room) {
        beyond.add(array.getKey());
      } else {
        room -= array.getValue();
      }
    }
    return beyond;
  }

  /** Whether a name is that of an element of a large array, and not of a user's observable. */
  boolean isElement(String name) {
    String array = largeArrays.isEmpty() ? name : Observable.arrayOf(name);
    return !array.equals(name) && largeArrays.containsKey(array) && !observables.contains(name);
  }
}
