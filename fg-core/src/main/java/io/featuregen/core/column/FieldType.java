package io.featuregen.core.column;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.annotation.Internal;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The type of an input column or a feature. An input array counts as steps of single values, which
 * keeps the place of its null elements.
 */
@Internal
public final class FieldType implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ValueType valueType;
  private final @Nullable ValueType pairedType;
  private final boolean list;
  private final boolean stepped;

  private FieldType(
      ValueType valueType, @Nullable ValueType pairedType, boolean list, boolean stepped) {
    this.valueType = valueType;
    this.pairedType = pairedType;
    this.list = list;
    this.stepped = stepped;
  }

  public static FieldType scalar(ValueType type) {
    return new FieldType(type, null, false, false);
  }

  public static FieldType list(ValueType type) {
    return new FieldType(type, null, true, false);
  }

  public static FieldType map(ValueType keyType, ValueType valueType) {
    return new FieldType(keyType, valueType, false, false);
  }

  /** The type of a sequence whose steps have this type. */
  public FieldType stepped() {
    return new FieldType(valueType, pairedType, list, true);
  }

  /** The type of one step of this sequence. */
  public FieldType step() {
    return new FieldType(valueType, pairedType, list, false);
  }

  /** The type of the values, or of a map's keys. */
  public ValueType valueType() {
    return valueType;
  }

  /** The type of a map's values. */
  public ValueType pairedType() {
    return requireNonNull(pairedType, "not a map");
  }

  /** Whether a row, or in a sequence a step, is a map. */
  public boolean isMap() {
    return pairedType != null;
  }

  /** Whether a row, or in a sequence a step, is a list. */
  public boolean isList() {
    return list;
  }

  /** Whether a row, or in a sequence a step, is at most one value. */
  public boolean isSingle() {
    return !list && !isMap();
  }

  public boolean isStepped() {
    return stepped;
  }

  public String sql() {
    if (stepped) {
      return "array<" + step().sql() + ">";
    }
    if (pairedType != null) {
      return "map<" + valueType.sql() + "," + pairedType.sql() + ">";
    }
    return list ? "array<" + valueType.sql() + ">" : valueType.sql();
  }
}
