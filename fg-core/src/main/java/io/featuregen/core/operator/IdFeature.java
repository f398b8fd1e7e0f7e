package io.featuregen.core.operator;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;

/** {@code id_feature}: the input's values, or with {@code weighted} its ids and weights. */
final class IdFeature {
  private IdFeature() {}

  static Definition define(Entry entry) {
    ValueType type = entry.valueType(ValueType.STRING);
    boolean weighted = entry.flag("weighted", false);
    if (weighted) {
      entry.assume(Choice.WEIGHTS);
      if (entry.dimension(0) == 1 && entry.sequence() == null) {
        entry.ignore("value_dimension", "weighted ids are all kept");
      }
    }
    return Definition.identity(
        Input.of(entry, "expression", weighted ? InputForm.ENTRIES : Input.formFor(type)),
        new Output(type, entry.dimension(0), weighted ? Shape.WEIGHTED : Shape.CUT)
            .prefixed(entry, false));
  }
}
