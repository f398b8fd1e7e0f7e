package io.featuregen.core.operator;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;

/** What a lookup or a match makes of the values that it finds. */
enum LookupMode {
  NUMBERS,
  TEXTS,
  /** The keys are the ids, and the values their weights. */
  WEIGHTS;

  /**
   * Reads a feature's lookup mode. If {@code need_discrete} or {@code value_type} is absent, it is
   * inferred from the other.
   */
  static LookupMode read(SpecReader spec) {
    if (spec.flag("need_weighting", false)) {
      spec.assume(Assumption.LEGACY_KEYS);
      spec.assume(Assumption.WEIGHTS);
      return WEIGHTS;
    }
    if (!spec.has("need_discrete") || !spec.has("value_type")) {
      spec.assume(Assumption.DISCRETE_OR_NUMERIC);
    }
    boolean text = spec.valueType(ValueType.FLOAT) == ValueType.STRING;
    return spec.flag("need_discrete", text) ? TEXTS : NUMBERS;
  }

  ValueType valueType(SpecReader spec) {
    if (this == WEIGHTS) {
      return ValueType.STRING;
    }
    return spec.valueType(this == TEXTS ? ValueType.STRING : ValueType.FLOAT);
  }
}
