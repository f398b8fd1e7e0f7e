package io.featuregen.core.plan;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.stage.Stage;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The characters that separate the parts of merged output, as EasyRec's RTP inputs read it. As a
 * stage, it rejects text that holds one.
 */
public final class MergedLayout implements Stage {
  public static final char BETWEEN_FEATURES = '\u0002';
  public static final char BETWEEN_VALUES = Delimiter.BETWEEN_VALUES;
  public static final char WITHIN_STEP = '\u0004';
  public static final char BEFORE_WEIGHT = '\u0005';
  public static final char BETWEEN_COLUMNS = ';';

  /** Completes a sentence about text that does not {@link #fitsLine fit a line}. */
  public static final String LINE_CLASH =
      "holds a semicolon or a line break, which EasyRec's RTPInput cannot read";

  private final boolean inLine;

  public MergedLayout(Layout layout) {
    inLine = layout == Layout.MERGED_LINE;
  }

  /** Whether a character may stand in a column of a line. */
  public static boolean fitsLine(int character) {
    return character != BETWEEN_COLUMNS && character != '\n' && character != '\r';
  }

  @Override
  public Column apply(Column input, Batch batch) {
    Values text = input.values();
    for (int row = 0; row < input.rows() && text.type() == ValueType.STRING; row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        String clash = clash(text, i);
        if (clash != null) {
          batch.reject(row, text.stringAt(i), clash);
        }
      }
    }
    return input;
  }

  List<String> problems(Graph graph) {
    List<String> problems = new ArrayList<>();
    for (Feature feature : graph.outputs()) {
      Column row = feature.tail().defaultValue().row();
      IntStream.range(row.start(0), row.type() == ValueType.STRING ? row.end(0) : 0)
          .mapToObj(i -> clash(row.values(), i))
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(
              clash ->
                  problems.add(Messages.about(feature.name()) + "'default_value' " + clash + "."));
    }
    return problems;
  }

  private @Nullable String clash(Values text, int index) {
    for (int at = text.start(index); at < text.end(index); at++) {
      byte character = text.bytes()[at];
      if (character >= BETWEEN_FEATURES && character <= BEFORE_WEIGHT) {
        return "holds one of U+0002 to U+0005, which separate merged output";
      }
      if (inLine && !fitsLine(character)) {
        return LINE_CLASH;
      }
    }
    return null;
  }
}
