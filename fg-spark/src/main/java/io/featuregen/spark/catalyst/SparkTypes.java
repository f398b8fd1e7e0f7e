package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.FieldType;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.plan.InputColumn;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Between Spark's types and the engine's. */
public final class SparkTypes {
  private SparkTypes() {}

  public static List<InputColumn> columns(StructType schema) {
    return Arrays.stream(schema.fields())
        .map(
            field ->
                new InputColumn(
                    field.name(), field.dataType().catalogString(), toEngine(field.dataType())))
        .collect(toList());
  }

  public static DataType toSpark(FieldType type) {
    if (type.isStepped()) {
      return DataTypes.createArrayType(toSpark(type.step()));
    }
    DataType value = toSpark(type.valueType());
    if (type.isMap()) {
      return DataTypes.createMapType(value, toSpark(type.pairedType()));
    }
    return type.isList() ? DataTypes.createArrayType(value) : value;
  }

  static DataType toSpark(ValueType type) {
    switch (type) {
      case STRING:
        return DataTypes.StringType;
      case INT32:
        return DataTypes.IntegerType;
      case INT64:
        return DataTypes.LongType;
      case FLOAT:
        return DataTypes.FloatType;
      case DOUBLE:
        return DataTypes.DoubleType;
    }
    throw new AssertionError(type);
  }

  private static @Nullable FieldType toEngine(DataType type) {
    if (!(type instanceof ArrayType)) {
      return unit(type);
    }
    FieldType step = unit(((ArrayType) type).elementType());
    return step == null ? null : step.stepped();
  }

  private static @Nullable FieldType unit(DataType type) {
    if (type instanceof MapType) {
      Scalar key = Scalar.of(((MapType) type).keyType());
      Scalar value = Scalar.of(((MapType) type).valueType());
      return key == null || value == null ? null : FieldType.map(key.engineType, value.engineType);
    }
    Scalar value = Scalar.of(type instanceof ArrayType ? ((ArrayType) type).elementType() : type);
    if (value == null) {
      return null;
    }
    return type instanceof ArrayType
        ? FieldType.list(value.engineType)
        : FieldType.scalar(value.engineType);
  }
}
