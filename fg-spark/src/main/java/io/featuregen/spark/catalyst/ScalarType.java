package io.featuregen.spark.catalyst;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.text.NumberText;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.VarcharType;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The Spark types that features can read, and how one value of each is copied. */
enum ScalarType {
  STRING(ValueType.STRING),
  BOOLEAN(ValueType.INT64),
  BYTE(ValueType.INT64),
  SHORT(ValueType.INT64),
  INTEGER(ValueType.INT64),
  LONG(ValueType.INT64),
  FLOAT(ValueType.FLOAT),
  DOUBLE(ValueType.DOUBLE),
  /** A decimal is read as text, which keeps every digit. */
  DECIMAL(ValueType.STRING),
  /** A column of nothing but nulls. */
  VOID(ValueType.STRING);

  final ValueType engineType;

  ScalarType(ValueType engineType) {
    this.engineType = engineType;
  }

  static @Nullable ScalarType of(DataType type) {
    if (type instanceof StringType || type instanceof CharType || type instanceof VarcharType) {
      return STRING;
    }
    String name = type instanceof DecimalType ? "decimal" : type.typeName();
    for (ScalarType scalar : values()) {
      if (scalar.name().equalsIgnoreCase(name)) {
        return scalar;
      }
    }
    return null;
  }

  /** Copies a value that is not null. */
  void copy(SpecializedGetters holder, int ordinal, DataType type, ValueBuffer target) {
    switch (this) {
      case STRING:
        copy(holder.getUTF8String(ordinal), target);
        break;
      case BOOLEAN:
        target.addLong(holder.getBoolean(ordinal) ? 1 : 0);
        break;
      case BYTE:
        target.addLong(holder.getByte(ordinal));
        break;
      case SHORT:
        target.addLong(holder.getShort(ordinal));
        break;
      case INTEGER:
        target.addLong(holder.getInt(ordinal));
        break;
      case LONG:
        target.addLong(holder.getLong(ordinal));
        break;
      case FLOAT:
        target.addDouble(holder.getFloat(ordinal));
        break;
      case DOUBLE:
        target.addDouble(holder.getDouble(ordinal));
        break;
      case DECIMAL:
      case VOID:
        target.addString(
            NumberText.of(requireNonNull(PlainValues.of(holder.get(ordinal, type), type))));
        break;
    }
  }

  /**
   * Returns a value of the engine in Spark's internal form, which reverses {@link #copy}. Text is
   * not copied.
   */
  Object toSpark(ValueBuffer source, int index) {
    switch (this) {
      case BOOLEAN:
        return source.longAt(index) != 0;
      case BYTE:
        return (byte) source.longAt(index);
      case SHORT:
        return (short) source.longAt(index);
      case INTEGER:
        return (int) source.longAt(index);
      case LONG:
      case FLOAT:
      case DOUBLE:
        return ValueVector.boxed(source, index);
      default:
        return UTF8String.fromBytes(source.bytes(), source.start(index), source.length(index));
    }
  }

  private static void copy(UTF8String text, ValueBuffer target) {
    int at = target.reserve(text.numBytes());
    text.writeToMemory(target.bytes(), (long) Platform.BYTE_ARRAY_OFFSET + at);
    target.endText();
  }
}
