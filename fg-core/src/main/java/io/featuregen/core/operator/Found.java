package io.featuregen.core.operator;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;

/** What a lookup or a match makes of the values that it finds. */
enum Found {
  NUMBERS,
  TEXTS,
  /** The keys are the ids, and the values their weights. */
  WEIGHTS;

  /** Of {@code need_discrete} and {@code value_type}, an absent one follows the other. */
  static Found read(Entry entry) {
    if (entry.flag("need_weighting", false)) {
      entry.assume(Choice.LEGACY_KEYS);
      entry.assume(Choice.WEIGHTS);
      return WEIGHTS;
    }
    if (!entry.has("need_discrete") || !entry.has("value_type")) {
      entry.assume(Choice.DISCRETE_OR_NUMERIC);
    }
    boolean text = entry.valueType(ValueType.FLOAT) == ValueType.STRING;
    return entry.flag("need_discrete", text) ? TEXTS : NUMBERS;
  }

  ValueType valueType(Entry entry) {
    if (this == WEIGHTS) {
      return ValueType.STRING;
    }
    return entry.valueType(this == TEXTS ? ValueType.STRING : ValueType.FLOAT);
  }
}
