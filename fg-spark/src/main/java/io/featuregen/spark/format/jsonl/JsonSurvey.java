package io.featuregen.spark.format.jsonl;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;

/**
 * Gathers the types under each key. A line that turns out to be malformed must leave no trace in
 * them.
 */
@SuppressWarnings("NonApiType") // The concrete collections are serializable.
final class JsonSurvey {
  final HashMap<String, JsonType> types = new HashMap<>();

  /** Orders the keys by their first appearance: the number of the range, and then a count. */
  private long nextPlace;

  // The line so far: the names of its members, and what each held.
  private final List<String> names = new ArrayList<>();
  private final List<JsonType> found = new ArrayList<>();
  private final JsonLines.Members members = this::addMember;

  JsonSurvey(int range) {
    nextPlace = (long) range << Integer.SIZE;
  }

  /** Merges the types that another range has under each key into the first map. */
  static HashMap<String, JsonType> merge(
      HashMap<String, JsonType> into, HashMap<String, JsonType> other) {
    other.forEach((name, type) -> into.merge(name, type, JsonType::merge));
    return into;
  }

  void add(JsonLines lines) throws IOException {
    names.clear();
    if (lines.parse(members) == null) {
      for (int i = 0; i < names.size(); i++) {
        types.computeIfAbsent(names.get(i), this::newKey).merge(found.get(i));
      }
    }
  }

  private void addMember(String name, JsonParser parser) throws IOException {
    if (found.size() == names.size()) {
      found.add(new JsonType());
    }
    JsonType type = found.get(names.size());
    names.add(name);
    type.clear();
    type.add(parser);
  }

  private JsonType newKey(String name) {
    JsonType type = new JsonType();
    type.firstSeen = nextPlace++;
    return type;
  }
}
