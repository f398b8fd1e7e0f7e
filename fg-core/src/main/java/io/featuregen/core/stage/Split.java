package io.featuregen.core.stage;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.text.Delimiter;
import org.jspecify.annotations.Nullable;

/** Splits text values and drops the empty parts. */
public final class Split implements Stage {
  private final @Nullable Delimiter delimiter;
  private final Column result = new Column();

  /** Without a delimiter, it only drops empty values. */
  public Split(@Nullable Delimiter delimiter) {
    this.delimiter = delimiter;
  }

  @Override
  public Column apply(Column input, Batch batch) {
    Values text = input.values();
    result.resetToCopy(input);
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        if (delimiter != null) {
          delimiter.split(text, i, result.values());
        } else if (text.length(i) > 0) {
          result.addAll(input, i, i + 1);
        }
      }
      result.endRow();
    }
    return result;
  }
}
