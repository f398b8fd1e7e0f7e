package io.featuregen.core.plan;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.FieldType;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.config.Findings;
import io.featuregen.core.graph.Graph;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.NumberText;
import java.util.List;

/** Joins the features of a row into the one string that EasyRec's RTP inputs read. */
final class MergedText {
  private static final char BETWEEN_FEATURES = '\u0002';
  private static final char BETWEEN_VALUES = Delimiter.BETWEEN_VALUES;
  private static final char WITHIN_STEP = '\u0004';
  private static final char BEFORE_WEIGHT = '\u0005';
  private static final String CLASH = "holds one of U+0002 to U+0005, which separate merged output";

  private final Field[] features;
  private final Field result = new Field(FieldType.scalar(ValueType.STRING));

  MergedText(List<Field> features) {
    this.features = features.toArray(new Field[0]);
  }

  static List<String> problems(Graph graph) {
    return graph.outputs().stream()
        .filter(feature -> firstClash(feature.tail().defaultValue().row(), 0) >= 0)
        .map(feature -> Findings.about(feature.name()) + "'default_value' " + CLASH + ".")
        .collect(toList());
  }

  /** A stage that rejects text which would break the layout. */
  static Column rejectSeparators(Column input, Batch batch) {
    for (int row = 0; row < input.rows(); row++) {
      int clash = firstClash(input, row);
      if (clash >= 0) {
        batch.reject(row, input.values().stringAt(clash), CLASH);
      }
    }
    return input;
  }

  private static int firstClash(Column column, int row) {
    Values text = column.values();
    for (int i = column.start(row); i < column.end(row) && text.type() == ValueType.STRING; i++) {
      for (int at = text.start(i); at < text.end(i); at++) {
        if (text.bytes()[at] >= BETWEEN_FEATURES && text.bytes()[at] <= BEFORE_WEIGHT) {
          return i;
        }
      }
    }
    return -1;
  }

  Field result() {
    return result;
  }

  void merge(int rows) {
    result.reset();
    Values text = result.column().values();
    for (int row = 0; row < rows; row++) {
      for (int i = 0; i < features.length; i++) {
        if (i > 0) {
          text.append(BETWEEN_FEATURES);
        }
        append(features[i], row, text);
      }
      text.endText();
      result.column().endRow();
    }
  }

  private static void append(Field feature, int row, Values text) {
    Column column = feature.column();
    for (int unit = feature.firstUnit(row); unit < feature.endUnit(row); unit++) {
      if (unit > feature.firstUnit(row)) {
        text.append(BETWEEN_VALUES);
      }
      for (int i = column.start(unit); i < column.end(unit); i++) {
        if (i > column.start(unit)) {
          text.append(feature.type().isStepped() ? WITHIN_STEP : BETWEEN_VALUES);
        }
        NumberText.append(column.values(), i, text);
        if (column.hasPaired()) {
          text.append(BEFORE_WEIGHT);
          NumberText.append(column.paired(), i, text);
        }
      }
    }
  }
}
