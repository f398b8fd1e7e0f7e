package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.plan.TypeGuess;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Converts between Spark's types and the engine's. */
public final class SparkTypes {
  private static final String GUESS = "featuregen.guess";

  private SparkTypes() {}

  public static List<SchemaField> columns(StructType schema) {
    return Arrays.stream(schema.fields())
        .map(
            field ->
                new SchemaField(
                    field.name(),
                    field.dataType().catalogString(),
                    toEngine(field.dataType()),
                    guessOf(field)))
        .collect(toList());
  }

  /**
   * Returns a field whose metadata records the guessed type of its text. The guess survives a query
   * that passes the column on.
   */
  public static StructField guessedField(String name, DataType type, TypeGuess guess) {
    return guess == TypeGuess.NONE
        ? field(name, type)
        : new StructField(
            name, type, true, new MetadataBuilder().putString(GUESS, guess.name()).build());
  }

  /** The metadata of a column, without our note of a guess. */
  public static Metadata ownMetadata(StructField field) {
    return field.metadata().contains(GUESS) ? Metadata.empty() : field.metadata();
  }

  /**
   * Returns the type guess in a field's metadata. A column of Spark's void type is known to hold
   * nothing but nulls.
   */
  private static TypeGuess guessOf(StructField field) {
    if (field.metadata().contains(GUESS)) {
      return TypeGuess.valueOf(field.metadata().getString(GUESS));
    }
    return field.dataType().catalogString().matches("(array<)*void>*")
        ? TypeGuess.NO_VALUES
        : TypeGuess.NONE;
  }

  public static DataType toSpark(VectorType type) {
    if (type.isStepped()) {
      return DataTypes.createArrayType(toSpark(type.step()));
    }
    DataType value = toSpark(type.valueType());
    if (type.isMap()) {
      return DataTypes.createMapType(value, toSpark(type.mapValueType()));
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

  /**
   * Returns the schema with each void column changed to int, since no file or table can hold void.
   */
  public static StructType withoutVoid(StructType schema) {
    return struct(
        Arrays.stream(schema.fields())
            .map(
                field ->
                    field.dataType() instanceof NullType
                        ? field(field.name(), DataTypes.IntegerType)
                        : field));
  }

  /** Returns the type with char and varchar replaced by string. */
  public static DataType withoutLengths(DataType type) {
    return CharVarcharUtils.replaceCharVarcharWithString(type);
  }

  public static StructField field(String name, DataType type) {
    return new StructField(name, type, true, Metadata.empty());
  }

  public static StructType struct(Stream<StructField> fields) {
    return new StructType(fields.toArray(StructField[]::new));
  }

  /** Returns the named fields of a schema, in the order of {@code names}. */
  public static StructType select(StructType schema, List<String> names) {
    return struct(names.stream().map(schema::apply));
  }

  /** The type in which features read a column, or null if they cannot. */
  public static @Nullable VectorType toEngine(DataType type) {
    if (!(type instanceof ArrayType)) {
      return toElementType(type);
    }
    VectorType step = toElementType(((ArrayType) type).elementType());
    return step == null ? null : step.stepped();
  }

  private static @Nullable VectorType toElementType(DataType type) {
    if (type instanceof MapType) {
      ScalarType key = ScalarType.of(((MapType) type).keyType());
      ScalarType value = ScalarType.of(((MapType) type).valueType());
      return key == null || value == null ? null : VectorType.map(key.engineType, value.engineType);
    }
    ScalarType value =
        ScalarType.of(type instanceof ArrayType ? ((ArrayType) type).elementType() : type);
    if (value == null) {
      return null;
    }
    return type instanceof ArrayType
        ? VectorType.list(value.engineType)
        : VectorType.scalar(value.engineType);
  }
}
