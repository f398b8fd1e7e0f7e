package io.featuregen.core.stage;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.DelimiterScan;

/** Splits {@code k:v} texts at their first delimiter into keys and paired values. */
public final class SplitEntries implements Stage {
  private final DelimiterScan delimiters;
  private final Column result = new Column();

  public SplitEntries(Delimiter delimiter) {
    this.delimiters = new DelimiterScan(delimiter);
  }

  @Override
  public Column apply(Column input, Batch batch) {
    Values text = input.values();
    delimiters.scan(text);
    result.resetToCopy(input);
    Values keys = result.values();
    Values paired = result.pairWith(ValueType.STRING);
    paired.resetToBorrow(text);
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        int end = text.end(i);
        int found = delimiters.find(text.start(i), end);
        if (found > text.start(i)) {
          keys.addRange(text.start(i), found);
          paired.addRange(Math.min(end, delimiters.skip(found, end)), end);
        }
      }
      result.endRow();
    }
    return result;
  }
}
