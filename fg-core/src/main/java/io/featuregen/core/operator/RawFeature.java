package io.featuregen.core.operator;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.Entry;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;

/** {@code raw_feature}: a number or a vector. */
final class RawFeature {
  private RawFeature() {}

  static Definition define(Entry entry) {
    return Definition.identity(
        Input.of(entry, "expression", InputForm.VALUES),
        new Output(entry.valueType(ValueType.FLOAT), entry.dimension(1), Shape.VECTOR)
            .takenFromInput()
            .normalized());
  }
}
