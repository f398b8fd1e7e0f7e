package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.InputRef;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.stage.Stages;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.NumberParser;
import java.util.List;

/** {@code bool_mask_feature}: the values whose mask is true. In a sequence it drops whole steps. */
final class BoolMaskFeature implements EngineKernel {
  private final boolean inSequence;
  private final NumberParser number = new NumberParser();

  private BoolMaskFeature(boolean inSequence) {
    this.inSequence = inSequence;
  }

  static Definition define(SpecReader spec) {
    List<InputRef> refs = spec.inputs("expression", 2, 2);
    ValueType type = spec.valueType(ValueType.STRING);
    boolean inSequence = spec.sequence() != null;
    return new Definition(
        asList(
            new Input(refs.get(0), Input.formFor(type), spec.separator()),
            new Input(refs.get(1), InputForm.VALUES, spec.separator())),
        () -> new BoolMaskFeature(inSequence),
        new Output(type, spec.dimension(inSequence ? 1 : 0), Shape.CUT).prefixed(spec, false),
        Definition.Stepping.ALL_WHEN_FLAT);
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    ColumnBuffer values = batch.input(0);
    ColumnBuffer mask = batch.input(1);
    result.resetToBorrow(values);
    for (int row = 0; row < batch.rows(); row++) {
      if (inSequence && mask.count(row) == 1) {
        if (isTrue(mask, row, 0, batch)) {
          result.addAll(values, values.start(row), values.end(row));
        } else {
          batch.dropStep(row);
        }
      } else if (!mask.isEmpty(row) && !values.isEmpty(row)) {
        filter(values, mask, row, batch, result);
      }
      result.endRow();
    }
  }

  private void filter(
      ColumnBuffer values, ColumnBuffer mask, int row, EngineBatch batch, ColumnBuffer result) {
    if (mask.count(row) != values.count(row)) {
      batch.reject(
          row,
          Stages.describe(mask, row),
          "is a mask of " + mask.count(row) + " for " + values.count(row) + " value(s)");
      return;
    }
    for (int i = 0; i < mask.count(row); i++) {
      if (isTrue(mask, row, i, batch)) {
        result.values().add(values.values(), values.start(row) + i);
      }
    }
  }

  /**
   * Whether one entry of a row's mask is true. An invalid entry rejects the row and counts as true,
   * so that its step is kept to carry the default.
   */
  private boolean isTrue(ColumnBuffer mask, int row, int offset, EngineBatch batch) {
    ValueBuffer entries = mask.values();
    int index = mask.start(row) + offset;
    if (number.read(entries, index, ValueType.DOUBLE)) {
      return Math.abs(number.doubleValue()) > 0;
    }
    if (!spells(entries, index, "true") && !spells(entries, index, "false")) {
      batch.reject(row, entries.stringAt(index), "is not true, false or a number");
    }
    return !spells(entries, index, "false");
  }

  private static boolean spells(ValueBuffer text, int index, String word) {
    int from = Bytes.trimStart(text.bytes(), text.start(index), text.end(index));
    return Bytes.equalsIgnoreCase(
        text.bytes(), from, Bytes.trimEnd(text.bytes(), from, text.end(index)), word);
  }
}
