package io.featuregen.core.stage;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.text.Delimiter;

/** Splits {@code k:v} texts at their first delimiter into keys and map values. */
public final class SplitEntries implements Stage {
  private final Delimiter delimiter;
  private final ColumnBuffer result = new ColumnBuffer();

  public SplitEntries(Delimiter delimiter) {
    this.delimiter = delimiter;
  }

  @Override
  public ColumnBuffer apply(ColumnBuffer input, EngineBatch batch) {
    ValueBuffer text = input.values();
    result.resetToBorrow(input);
    ValueBuffer keys = result.values();
    ValueBuffer mapValues = result.withMapValues(ValueType.STRING);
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
