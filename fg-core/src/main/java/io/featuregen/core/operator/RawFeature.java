package io.featuregen.core.operator;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;

/** {@code raw_feature}: a number or a vector. */
final class RawFeature {
  private RawFeature() {}

  static Definition define(SpecReader spec) {
    return Definition.identity(
        Input.of(spec, "expression", InputForm.VALUES),
        new Output(spec.valueType(ValueType.FLOAT), spec.dimension(1), Shape.VECTOR)
            .takenFromInput()
            .normalized());
  }
}
