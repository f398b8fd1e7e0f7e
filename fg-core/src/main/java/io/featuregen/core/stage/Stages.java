package io.featuregen.core.stage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.text.NumberText;
import java.util.stream.IntStream;

/** The small post-processing stages. */
public final class Stages {
  private Stages() {}

  /** Returns a stage that keeps the first {@code dimension} values of each row. */
  static Stage cut(int dimension) {
    ColumnBuffer result = new ColumnBuffer();
    return (input, batch) -> {
      if (input.longestRow() <= dimension) {
        return input;
      }
      result.resetToView(input);
      for (int row = 0; row < input.rows(); row++) {
        result.addRow(input.start(row), input.start(row) + Math.min(dimension, input.count(row)));
      }
      return result;
    };
  }

  /** Rejects the rows that have values, but not exactly {@code dimension} of them. */
  static Stage requireDimension(int dimension) {
    return (input, batch) -> {
      for (int row = 0; row < input.rows(); row++) {
        if (!input.isEmpty(row) && input.count(row) != dimension) {
          String reason = "has " + input.count(row) + " value(s), but value_dimension is ";
          batch.reject(row, describe(input, row), reason + dimension);
        }
      }
      return input;
    };
  }

  static Stage prefix(String prefix) {
    byte[] bytes = prefix.getBytes(UTF_8);
    ColumnBuffer result = new ColumnBuffer();
    return (input, batch) -> {
      result.resetLike(input, ValueType.STRING);
      for (int row = 0; row < input.rows(); row++) {
        for (int i = input.start(row); i < input.end(row); i++) {
          result.values().append(bytes, 0, bytes.length);
          result.values().append(input.values(), i);
          result.values().endText();
          result.addMapValueOf(input, i);
        }
        result.endRow();
      }
      return result;
    };
  }

  /** The first values of a row, for a message. */
  public static String describe(ColumnBuffer column, int row) {
    return IntStream.range(column.start(row), column.end(row))
        .limit(100)
        .mapToObj(i -> NumberText.of(column.values(), i))
        .collect(joining("\u001d"));
  }
}
