package io.featuregen.core.stage;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.text.Delimiter;

/** Splits {@code k:v} texts at their first delimiter into keys and paired values. */
public final class SplitEntries implements Stage {
  private final Delimiter delimiter;
  private final Column result = new Column();

  public SplitEntries(Delimiter delimiter) {
    this.delimiter = delimiter;
  }

  @Override
  public Column apply(Column input, Batch batch) {
    Values text = input.values();
    result.resetToBorrow(input);
    Values keys = result.values();
    Values mapValues = result.withMapValues(ValueType.STRING);
    mapValues.resetToBorrow(text);
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        int end = text.end(i);
        int found = delimiter.find(text, text.start(i), end);
        if (found > text.start(i)) {
          keys.addRange(text.start(i), found);
          mapValues.addRange(Math.min(end, delimiter.skip(text, found, end)), end);
        }
      }
      result.endRow();
    }
    return result;
  }
}
