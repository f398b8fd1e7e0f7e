package io.featuregen.core.operator;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.DialectKeys;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Delimiter;

/** {@code id_feature}: the input's values, or with {@code weighted} its ids and weights. */
final class IdFeature {
  private IdFeature() {}

  static Definition define(SpecReader spec) {
    ValueType type = spec.valueType(ValueType.STRING);
    boolean weighted = spec.flag("weighted", false);
    if (weighted) {
      spec.assume(Assumption.WEIGHTS);
      if (spec.dimension(0) == 1 && spec.sequence() == null) {
        spec.ignore("value_dimension", "weighted ids are all kept");
      }
    }
    Input input =
        Input.of(spec, "expression", weighted ? InputForm.ENTRIES : Input.formFor(type))
            .keysEndingAt(Delimiter.exactly(spec.string(DialectKeys.WEIGHT_DELIMITER, ":")));
    return Definition.identity(
        spec.flag(DialectKeys.CUT_FRACTION, false)
            ? input.accepting(Input.Accepts.NO_FRACTION)
            : input,
        new Output(type, spec.dimension(0), weighted ? Shape.WEIGHTED : Shape.CUT)
            .prefixed(spec, false));
  }
}
