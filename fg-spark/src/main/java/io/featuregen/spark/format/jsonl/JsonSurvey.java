package io.featuregen.spark.format.jsonl;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Gathers the types under each key. A line that turns out to be malformed must leave no trace in
 * them.
 */
final class JsonSurvey {
  final LinkedHashMap<String, JsonType> types = new LinkedHashMap<>();

  // The line so far: the names of its members, and what each held.
  private final List<String> names = new ArrayList<>();
  private final List<JsonType> found = new ArrayList<>();
  private final JsonLines.Members members = this::addMember;

  void add(JsonLines lines) throws IOException {
    names.clear();
    if (lines.parse(members) == null) {
      for (int i = 0; i < names.size(); i++) {
        types.computeIfAbsent(names.get(i), absent -> new JsonType()).merge(found.get(i));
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
}
