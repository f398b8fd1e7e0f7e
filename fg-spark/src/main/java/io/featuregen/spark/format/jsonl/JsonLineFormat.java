package io.featuregen.spark.format.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.spark.format.JsonValues;
import io.featuregen.spark.format.text.LineBuffer;
import io.featuregen.spark.format.text.LineFormat;
import io.featuregen.spark.format.text.TextValues;
import java.util.Arrays;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Writes each row as one JSON object. */
final class JsonLineFormat implements LineFormat {
  private final StructField[] fields;
  private final TextValues[] texts;

  /** For each column, the bytes that come before its value: a brace or a comma, and the key. */
  private final byte[][] prefixes;

  JsonLineFormat(StructField[] fields, TextValues[] texts) {
    this.fields = fields;
    this.texts = texts;
    prefixes = new byte[fields.length][];
    Arrays.setAll(
        prefixes,
        i -> ((i == 0 ? "{" : ",") + JsonValues.json(fields[i].name()) + ":").getBytes(UTF_8));
  }

  @Override
  public void startCell(int column, LineBuffer line) {
    line.append(prefixes[column], 0, prefixes[column].length);
  }

  @Override
  public void reserve(int column, @Nullable Object value, LineBuffer line) {
    StringBuilder json = new StringBuilder();
    texts[column].appendJson(value, fields[column].dataType(), json);
    line.append(json.toString());
  }

  @Override
  public void feature(int column, ValueVector entries, int entry, LineBuffer line) {
    if (!entries.type().isStepped()) {
      step(column, entries, entry, line);
      return;
    }
    line.append('[');
    for (int element = entries.firstElement(entry);
        element < entries.endElement(entry);
        element++) {
      step(
          column,
          entries,
          element,
          element > entries.firstElement(entry) ? line.append(',') : line);
    }
    line.append(']');
  }

  @Override
  public boolean endLine(int start, LineBuffer line) {
    line.append('}');
    return false;
  }

  /** Writes a single value, a list or a map. */
  private void step(int column, ValueVector entries, int element, LineBuffer line) {
    ColumnBuffer cells = entries.column();
    if (entries.type().isSingle()) {
      if (cells.isEmpty(element)) {
        line.append("null");
      } else {
        value(column, cells.values(), cells.start(element), line);
      }
      return;
    }
    boolean map = entries.type().isMap();
    line.append(map ? '{' : '[');
    for (int i = cells.start(element); i < cells.end(element); i++) {
      if (i > cells.start(element)) {
        line.append(',');
      }
      if (map) {
        string(column, cells.values(), i, line);
        line.append(':');
      }
      value(column, map ? cells.mapValues() : cells.values(), i, line);
    }
    line.append(map ? '}' : ']');
  }

  /**
   * Writes one number or string. NaN and infinity are written as strings, as JSON has no such
   * numbers.
   */
  private void value(int column, ValueBuffer values, int index, LineBuffer line) {
    if (values.type().isInteger()
        || (values.type().isFloating() && Double.isFinite(values.doubleAt(index)))) {
      line.append(values, index);
    } else {
      string(column, values, index, line);
    }
  }

  private void string(int column, ValueBuffer values, int index, LineBuffer line) {
    texts[column].requireText(values, index);
    if (values.type() == ValueType.STRING && needsEscapes(values, index)) {
      line.append(JsonValues.json(values.stringAt(index)));
    } else {
      line.append('"').append(values, index);
      line.append('"');
    }
  }

  private static boolean needsEscapes(ValueBuffer text, int index) {
    for (int at = text.start(index); at < text.end(index); at++) {
      byte character = text.bytes()[at];
      if (character == '"' || character == '\\' || (character >= 0 && character < ' ')) {
        return true;
      }
    }
    return false;
  }
}
