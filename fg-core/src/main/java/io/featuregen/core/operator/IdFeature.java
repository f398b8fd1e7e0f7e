package io.featuregen.core.operator;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Choice;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;

/** {@code id_feature}: the input's values, or with {@code weighted} its ids and weights. */
final class IdFeature {
  private IdFeature() {}

  static Definition define(SpecReader spec) {
    ValueType type = spec.valueType(ValueType.STRING);
    boolean weighted = spec.flag("weighted", false);
    if (weighted) {
      spec.assume(Choice.WEIGHTS);
      if (spec.dimension(0) == 1 && spec.sequence() == null) {
        spec.ignore("value_dimension", "weighted ids are all kept");
      }
    }
    return Definition.identity(
        Input.of(spec, "expression", weighted ? InputForm.ENTRIES : Input.formFor(type)),
        new Output(type, spec.dimension(0), weighted ? Shape.WEIGHTED : Shape.CUT)
            .prefixed(spec, false));
  }
}
