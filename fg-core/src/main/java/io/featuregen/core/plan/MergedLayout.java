package io.featuregen.core.plan;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Messages;
import java.util.List;

/** The characters that separate the parts of merged output, as EasyRec's RTP inputs read it. */
public final class MergedLayout {
  public static final char BETWEEN_FEATURES = '\u0002';
  public static final char BETWEEN_VALUES = Delimiter.BETWEEN_VALUES;
  public static final char WITHIN_STEP = '\u0004';
  public static final char BEFORE_WEIGHT = '\u0005';
  private static final String CLASH = "holds one of U+0002 to U+0005, which separate merged output";

  private MergedLayout() {}

  /** A stage that rejects text which would break the layout. */
  public static Column rejectSeparators(Column input, Batch batch) {
    for (int row = 0; row < input.rows(); row++) {
      int clash = firstClash(input, row);
      if (clash >= 0) {
        batch.reject(row, input.values().stringAt(clash), CLASH);
      }
    }
    return input;
  }

  static List<String> problems(Graph graph) {
    return graph.outputs().stream()
        .filter(feature -> firstClash(feature.tail().defaultValue().row(), 0) >= 0)
        .map(feature -> Messages.about(feature.name()) + "'default_value' " + CLASH + ".")
        .collect(toList());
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
}
