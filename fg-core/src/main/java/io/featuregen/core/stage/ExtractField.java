package io.featuregen.core.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Delimiter;
import org.jspecify.annotations.Nullable;

/**
 * Takes one field out of text of {@code name:value} pairs, or out of each of its steps. If a name
 * occurs twice, its last value is used.
 */
public final class ExtractField implements Stage {
  private final byte[] label;
  private final Delimiter betweenFields;
  private final @Nullable Delimiter betweenSteps;
  private final ColumnBuffer result = new ColumnBuffer();

  public ExtractField(InputLocation source) {
    label = (source.field() + ":").getBytes(UTF_8);
    betweenFields = source.betweenFields();
    betweenSteps = source.betweenSteps();
  }

  @Override
  public ColumnBuffer apply(ColumnBuffer input, EngineBatch batch) {
    ValueBuffer text = input.values();
    result.reset(ValueType.STRING);
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        appendSteps(text, text.start(i), text.end(i));
        result.values().endText();
      }
      result.endRow();
    }
    return result;
  }

  /**
   * Appends the field's value from each step of a text. The delimiters between the steps are kept,
   * so that a step without the field becomes an empty step.
   */
  private void appendSteps(ValueBuffer text, int start, int end) {
    for (int from = start; from < end; ) {
      int to = betweenSteps == null ? end : betweenSteps.find(text, from, end);
      appendField(text, from, to);
      from = betweenSteps == null ? end : Math.min(end, betweenSteps.skip(text, to, end));
      result.values().append(text.bytes(), to, from);
    }
  }

  private void appendField(ValueBuffer text, int start, int end) {
    int valueStart = start;
    int valueEnd = start;
    for (int from = start; from < end; ) {
      int to = betweenFields.find(text, from, end);
      if (to - from >= label.length && Bytes.equal(text.bytes(), from, label, 0, label.length)) {
        valueStart = from + label.length;
        valueEnd = to;
      }
      from = betweenFields.skip(text, to, end);
    }
    result.values().append(text.bytes(), valueStart, valueEnd);
  }
}
