package io.featuregen.core.operator;

import static java.util.Collections.singletonList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import java.util.Collections;
import java.util.function.Supplier;

/** An operator that turns each text into another. A text that becomes empty is no value. */
interface Rewriter extends EngineKernel {
  /** Appends the new form of one text to {@code result}, without ending it. */
  void rewrite(ValueBuffer text, int index, ValueBuffer result);

  @Override
  default void apply(EngineBatch batch, ColumnBuffer result) {
    ColumnBuffer input = batch.input(0);
    ValueBuffer texts = result.values();
    for (int row = 0; row < batch.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        int start = texts.reserve(0);
        rewrite(input.values(), i, texts);
        if (texts.reserve(0) > start) {
          texts.endText();
        }
      }
      result.endRow();
    }
  }

  /**
   * Returns the definition of an operator that rewrites text. Its input is split at the separator
   * only within the steps of a sequence, and its default is emitted as it is written.
   */
  static Definition define(SpecReader spec, int defaultDimension, Supplier<EngineKernel> kernels) {
    return new Definition(
        singletonList(
            Input.of(
                spec,
                "expression",
                spec.sequence() == null ? InputForm.WHOLE_TEXTS : InputForm.TEXTS)),
        kernels,
        output(spec, defaultDimension));
  }

  static Output output(SpecReader spec, int defaultDimension) {
    return new Output(
            spec.valueType(ValueType.STRING), spec.dimension(defaultDimension), Shape.UNCUT)
        .defaultReadBy(Collections::singletonList);
  }
}
