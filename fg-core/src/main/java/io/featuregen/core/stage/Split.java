package io.featuregen.core.stage;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.DelimiterScan;
import org.jspecify.annotations.Nullable;

/** Splits text values and drops the empty parts. */
public final class Split implements Stage {
  private final @Nullable Delimiter delimiter;
  private final ColumnBuffer result = new ColumnBuffer();
  private @Nullable DelimiterScan scan;

  /** Creates the stage. If {@code delimiter} is null, the stage only drops empty values. */
  public Split(@Nullable Delimiter delimiter) {
    this.delimiter = delimiter;
  }

  @Override
  public ColumnBuffer apply(ColumnBuffer input, EngineBatch batch) {
    ValueBuffer text = input.values();
    int shortest = 1;
    for (int i = 0; i < text.size(); i++) {
      if (delimiter != null && delimiter.mayOccurIn(text, i)) {
        return split(input, delimiter);
      }
      shortest = Math.min(shortest, text.length(i));
    }
    return shortest == 0 ? withoutEmptyText(input) : input;
  }

  private ColumnBuffer split(ColumnBuffer input, Delimiter found) {
    if (scan == null) {
      scan = new DelimiterScan(found);
    }
    scan.scan(input.values());
    result.resetToBorrow(input);
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        scan.split(i, /* keepEmpty= */ false, Integer.MAX_VALUE, result.values());
      }
      result.endRow();
    }
    return result;
  }

  private ColumnBuffer withoutEmptyText(ColumnBuffer input) {
    result.resetToBorrow(input);
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        if (input.values().length(i) > 0) {
          result.addAll(input, i, i + 1);
        }
      }
      result.endRow();
    }
    return result;
  }
}
