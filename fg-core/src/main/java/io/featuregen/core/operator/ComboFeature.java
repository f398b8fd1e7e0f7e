package io.featuregen.core.operator;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.stage.Stages;
import java.util.List;

/** {@code combo_feature}: the Cartesian product of its inputs, the last one varying fastest. */
final class ComboFeature implements EngineKernel {
  static final int MAX_VALUES = 1_000_000;

  private final int dimension;
  private final ColumnBuffer[] inputs;
  private final int[] positions;

  private ComboFeature(int inputCount, int dimension) {
    this.dimension = dimension;
    this.inputs = new ColumnBuffer[inputCount];
    this.positions = new int[inputCount];
  }

  static Definition define(SpecReader spec) {
    List<Input> inputs =
        spec.inputs("expression", 2, Integer.MAX_VALUE).stream()
            .map(ref -> new Input(ref, InputForm.TEXTS, spec.separator()))
            .collect(toList());
    int dimension = spec.dimension(0);
    return new Definition(
        inputs,
        () -> new ComboFeature(inputs.size(), dimension),
        new Output(spec.valueType(ValueType.STRING), dimension, Shape.CUT).prefixed(spec, false));
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = batch.input(i);
    }
    for (int row = 0; row < batch.rows(); row++) {
      long count = 1;
      for (int i = 0; i < inputs.length; i++) {
        count = Math.min(count * inputs[i].count(row), Integer.MAX_VALUE);
        positions[i] = inputs[i].start(row);
      }
      count = dimension == 0 ? count : Math.min(count, dimension);
      if (count > MAX_VALUES) {
        batch.reject(
            row,
            Stages.describe(inputs[0], row),
            "and the other inputs make more combinations than the limit of " + MAX_VALUES);
        count = 0;
      }
      for (; count > 0; count--) {
        write(result.values());
        advance(row);
      }
      result.endRow();
    }
  }

  private void write(ValueBuffer result) {
    result.append(inputs[0].values(), positions[0]);
    for (int i = 1; i < inputs.length; i++) {
      result.append('_');
      result.append(inputs[i].values(), positions[i]);
    }
    result.endText();
  }

  private void advance(int row) {
    for (int i = inputs.length - 1; i >= 0 && ++positions[i] == inputs[i].end(row); i--) {
      positions[i] = inputs[i].start(row);
    }
  }
}
