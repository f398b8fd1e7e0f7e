package io.featuregen.spark.text;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Encodings;
import io.featuregen.spark.job.Marks;
import io.featuregen.spark.job.Pull;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** A range of a JSON Lines file. */
final class JsonRange implements TextRange {
  private static final long serialVersionUID = 1L;
  private static final int MAX_COLUMNS = 100_000;

  private final TextFile file;
  private final String[] columns;

  JsonRange(TextFile file, String[] columns) {
    this.file = file;
    this.columns = columns;
  }

  @Override
  public TextFile file() {
    return file;
  }

  /** What the range's well-formed lines hold under each key, in the order of first appearance. */
  static Map<String, JsonType> survey(TextFile file, Configuration conf) throws IOException {
    Map<String, JsonType> types = new LinkedHashMap<>();
    try (Lines lines = file.lines(conf)) {
      while (lines.nextInRange() && types.size() <= MAX_COLUMNS) {
        Object parsed = parse(lines);
        if (parsed instanceof Map) {
          ((Map<?, ?>) parsed)
              .forEach(
                  (key, value) ->
                      types.computeIfAbsent((String) key, absent -> new JsonType()).add(value));
        }
      }
    }
    if (types.size() > MAX_COLUMNS) {
      throw new FgException(
          file.name()
              + " has more than "
              + MAX_COLUMNS
              + " distinct keys. Name the columns to read with --input-schema.");
    }
    return types;
  }

  @Override
  public Iterator<InternalRow> rows(Lines lines, RowBuilder builder) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> loose = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 0; i < columns.length; i++) {
      exact.put(columns[i], i);
      loose.put(columns[i], i);
    }
    ToIntFunction<Object> places =
        key -> exact.containsKey(key) ? exact.get(key) : loose.getOrDefault(key, -1);
    return new Pull<InternalRow>() {
      @Override
      protected @Nullable InternalRow pull() throws IOException {
        while (lines.nextInRange()) {
          if (!lines.text.trim().isEmpty()) {
            return toRow(lines, places, builder);
          }
        }
        return null;
      }
    };
  }

  private static InternalRow toRow(Lines lines, ToIntFunction<Object> places, RowBuilder builder) {
    Object parsed = parse(lines);
    if (parsed instanceof String) {
      return builder.malformed(lines.place(), (String) parsed, lines.text);
    }
    builder.begin();
    for (Map.Entry<?, ?> member : ((Map<?, ?>) parsed).entrySet()) {
      int place = places.applyAsInt(member.getKey());
      String fault = place < 0 ? null : builder.set(place, member.getValue());
      if (fault != null) {
        return builder.malformed(lines.place(), fault, lines.text);
      }
    }
    return builder.row(lines.text);
  }

  /** The line's object as a map, or else a string that says what is wrong with the line. */
  private static Object parse(Lines lines) {
    if (lines.garbled) {
      return lines.garbledReason();
    }
    try {
      Object value = JsonValues.parse(Encodings.withoutMark(lines.text));
      if (!(value instanceof Map)) {
        return "is not a JSON object; JSON Lines has one object on each line";
      }
      return ((Map<?, ?>) value).containsKey(Marks.LINE)
          ? "was rejected before; replace it with the mended content of " + Marks.LINE
          : value;
    } catch (IllegalArgumentException e) {
      return "is not valid JSON: " + e.getMessage();
    }
  }
}
