package io.featuregen.core.plan;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.operator.Definition;
import io.featuregen.core.operator.Input;
import io.featuregen.core.plugin.InputForm;
import org.jspecify.annotations.Nullable;

/** Which types an input accepts. */
final class TypeRules {
  private TypeRules() {}

  /**
   * Returns a description of the type that an input needs, for an error message, or null if {@code
   * type} fits.
   */
  static @Nullable String mismatch(Feature feature, ResolvedInput source, VectorType type) {
    String structure =
        source.isPerStep() ? stepMismatch(feature, source, type) : rowMismatch(source, type);
    return structure != null ? structure : formMismatch(source, type);
  }

  private static @Nullable String stepMismatch(
      Feature feature, ResolvedInput source, VectorType type) {
    boolean oneNumber = type.isSingle() && type.valueType() != ValueType.STRING;
    boolean broadcast = feature.definition().stepping() == Definition.Stepping.BROADCAST;
    if (!type.isStepped() && (type.isMap() || (oneNumber && !broadcast))) {
      return "a sequence: a string of steps, or an array";
    }
    boolean listSteps = type.isStepped() && type.isList();
    return listSteps && source.input().accepts() == Input.Accepts.NO_LIST
        ? "one text in each step"
        : null;
  }

  private static @Nullable String rowMismatch(ResolvedInput source, VectorType type) {
    if (source.side().isColumn() && type.isStepped() && !type.isSingle()) {
      return "a value or a flat list, unless the input is a sequence";
    }
    boolean several = type.isStepped() || type.isList();
    return several && source.input().accepts() == Input.Accepts.NO_LIST
        ? "one text; a feature that gives it needs value_dimension 1"
        : null;
  }

  private static @Nullable String formMismatch(ResolvedInput source, VectorType type) {
    Input input = source.input();
    if (input.accepts() == Input.Accepts.MAP_TOO) {
      ValueType inner = type.isMap() ? type.mapValueType() : type.valueType();
      return inner == ValueType.STRING ? null : "text, or a map whose values are text";
    }
    if (input.form() != InputForm.ENTRIES) {
      return type.isMap() ? "a value or a list, not a map" : null;
    }
    boolean numbers = !type.isMap() && type.valueType() != ValueType.STRING;
    return numbers && input.accepts() == Input.Accepts.MAP_OR_TEXT
        ? "a map, or text of key:value entries"
        : null;
  }
}
