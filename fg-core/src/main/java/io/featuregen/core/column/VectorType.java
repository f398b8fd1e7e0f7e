package io.featuregen.core.column;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.annotation.Internal;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The type of an input column or a feature. An input array counts as steps of single values, which
 * keeps the positions of its null elements.
 */
@Internal
public final class VectorType implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ValueType valueType;
  private final @Nullable ValueType mapValueType;
  private final boolean list;
  private final boolean stepped;

  private VectorType(
      ValueType valueType, @Nullable ValueType mapValueType, boolean list, boolean stepped) {
    this.valueType = valueType;
    this.mapValueType = mapValueType;
    this.list = list;
    this.stepped = stepped;
  }

  public static VectorType scalar(ValueType type) {
    return new VectorType(type, null, false, false);
  }

  public static VectorType list(ValueType type) {
    return new VectorType(type, null, true, false);
  }

  public static VectorType map(ValueType keyType, ValueType valueType) {
    return new VectorType(keyType, valueType, false, false);
  }

  /** The type of a sequence whose steps have this type. */
  public VectorType stepped() {
    return new VectorType(valueType, mapValueType, list, true);
  }

  /** The type of one step of this sequence. */
  public VectorType step() {
    return new VectorType(valueType, mapValueType, list, false);
  }

  /** The type of the values, or of a map's keys. */
  public ValueType valueType() {
    return valueType;
  }

  /** The type of a map's values. */
  public ValueType mapValueType() {
    return requireNonNull(mapValueType, "not a map");
  }

  /** Whether a row, or in a sequence a step, is a map. */
  public boolean isMap() {
    return mapValueType != null;
  }

  /** Whether a row, or in a sequence a step, is a list. */
  public boolean isList() {
    return list;
  }

  /** Whether a row, or in a sequence a step, is at most one value. */
  public boolean isSingle() {
    return !list && !isMap();
  }

  /** Whether a whole row is at most one value. */
  public boolean isScalar() {
    return isSingle() && !stepped;
  }

  public boolean isStepped() {
    return stepped;
  }

  public String sql() {
    if (stepped) {
      return "array<" + step().sql() + ">";
    }
    if (mapValueType != null) {
      return "map<" + valueType.sql() + "," + mapValueType.sql() + ">";
    }
    return list ? "array<" + valueType.sql() + ">" : valueType.sql();
  }
}
