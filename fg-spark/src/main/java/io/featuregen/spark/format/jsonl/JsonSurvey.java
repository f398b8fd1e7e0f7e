package io.featuregen.spark.format.jsonl;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the types of the values under each key of JSON Lines. A line that turns out to be
 * malformed must not affect the types.
 */
@SuppressWarnings("NonApiType") // The concrete collections are serializable.
final class JsonSurvey implements JsonLines.Members {
  final HashMap<String, JsonType> types = new HashMap<>();

  /**
   * The rank of the next new key, which orders keys by first appearance. The high half is the
   * number of the range, and the low half a counter.
   */
  private long nextRank;

  private final List<@Nullable JsonType> byKeyId = new ArrayList<>();

  // The members of the current line so far: their names, and the type of each value.
  private final List<String> names = new ArrayList<>();
  private final List<JsonType> found = new ArrayList<>();

  JsonSurvey(int range) {
    nextRank = (long) range << Integer.SIZE;
  }

  /** Merges the types that another range has under each key into the first map. */
  static HashMap<String, JsonType> merge(
      HashMap<String, JsonType> into, HashMap<String, JsonType> other) {
    other.forEach((name, type) -> into.merge(name, type, JsonType::merge));
    return into;
  }

  void add(JsonLines lines) throws IOException {
    names.clear();
    if (lines.parse(this) == null) {
      for (int i = 0; i < names.size(); i++) {
        types.computeIfAbsent(names.get(i), this::newKey).merge(found.get(i));
      }
    }
  }

  @Override
  public void acceptAll(FlatObject object) {
    for (int member = 0; member < object.count; member++) {
      int key = object.keyIds[member];
      while (byKeyId.size() < key) {
        byKeyId.add(null);
      }
      JsonType type = byKeyId.get(key - 1);
      if (type == null) {
        type = types.computeIfAbsent(object.name(key), this::newKey);
        byKeyId.set(key - 1, type);
      }
      type.add(object, member);
    }
  }

  @Override
  public void accept(String name, JsonParser parser) throws IOException {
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
    type.firstSeen = nextRank++;
    return type;
  }
}
