package io.featuregen.spark.connector.maxcompute.records;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import com.aliyun.odps.type.ArrayTypeInfo;
import com.aliyun.odps.type.DecimalTypeInfo;
import com.aliyun.odps.type.MapTypeInfo;
import com.aliyun.odps.type.StructTypeInfo;
import com.aliyun.odps.type.TypeInfo;
import com.aliyun.odps.type.TypeInfoFactory;
import com.aliyun.odps.type.TypeInfoParser;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.UnreadableColumn;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;

/** Converts between MaxCompute's types and Spark's. */
public final class OdpsTypes {
  /**
   * The metadata key that holds a column's MaxCompute type, so that a reserve keeps a type that
   * Spark lacks, such as DATETIME.
   */
  private static final String ORIGINAL_TYPE = "featuregen.odps.type";

  /**
   * A cache of Spark types by name. Parsing a type takes long enough to matter for a thousand
   * columns.
   */
  private static final Map<String, DataType> BY_NAME = new ConcurrentHashMap<>();

  private OdpsTypes() {}

  public static StructField toSpark(String name, TypeInfo type) {
    if (holds(type, part -> part.getTypeName().matches("GEOGRAPHY|BLOB|VOID|UNKNOWN"))) {
      return UnreadableColumn.of(
          name, "has the type " + type.getTypeName() + ", which Spark lacks.");
    }
    Metadata original = new MetadataBuilder().putString(ORIGINAL_TYPE, type.getTypeName()).build();
    return new StructField(name, toSpark(type), true, original);
  }

  public static TypeInfo toOdps(StructField field) {
    if (field.metadata().contains(ORIGINAL_TYPE)) {
      return TypeInfoParser.getTypeInfoFromTypeString(field.metadata().getString(ORIGINAL_TYPE));
    }
    return toOdps(field.dataType(), field.name());
  }

  /** Returns whether a type, or any type nested in it, satisfies {@code wanted}. */
  public static boolean holds(TypeInfo type, Predicate<TypeInfo> wanted) {
    return wanted.test(type) || partsOf(type).stream().anyMatch(part -> holds(part, wanted));
  }

  /**
   * Returns whether a type is DECIMAL without a precision, which has 54 digits where Spark has at
   * most 38.
   */
  public static boolean isBareDecimal(TypeInfo type) {
    return type.getTypeName().equals("DECIMAL");
  }

  /**
   * Returns whether a MaxCompute type has values that Spark's type cannot hold. Spark lacks
   * nanoseconds, the widest decimals and infinite decimals.
   */
  public static boolean mayLoseDigits(TypeInfo type) {
    return holds(type, part -> part.getTypeName().matches("TIMESTAMP.*|DECIMAL.*"));
  }

  /**
   * Returns the types nested in a type: an array's element type, a map's key and value types, or a
   * struct's field types.
   */
  static List<TypeInfo> partsOf(TypeInfo type) {
    if (type instanceof MapTypeInfo) {
      return asList(((MapTypeInfo) type).getKeyTypeInfo(), ((MapTypeInfo) type).getValueTypeInfo());
    }
    if (type instanceof StructTypeInfo) {
      return ((StructTypeInfo) type).getFieldTypeInfos();
    }
    return type instanceof ArrayTypeInfo
        ? singletonList(((ArrayTypeInfo) type).getElementTypeInfo())
        : emptyList();
  }

  static boolean isVector(DataType type) {
    return type instanceof UserDefinedType && type.getClass().getSimpleName().equals("VectorUDT");
  }

  /**
   * Checks that a column name is valid in MaxCompute, and returns it in lower case, since names
   * ignore case there.
   */
  public static String columnName(String name) {
    if (!name.matches("\\w{1,128}")) {
      throw new FgException(
          "Column "
              + Messages.quote(name)
              + " cannot be written to MaxCompute, where a name is at most 128 letters, digits and"
              + " '_'.");
    }
    return name.toLowerCase(Locale.ROOT);
  }

  /**
   * Returns the Spark type for a MaxCompute type. Types without a counterpart in Spark, such as
   * JSON, are read as text.
   */
  private static DataType toSpark(TypeInfo type) {
    switch (type.getOdpsType()) {
      case TINYINT:
      case SMALLINT:
      case INT:
      case BIGINT:
      case FLOAT:
      case DOUBLE:
      case BOOLEAN:
      case BINARY:
      case DATE:
      case TIMESTAMP:
      case TIMESTAMP_NTZ:
        return BY_NAME.computeIfAbsent(type.getTypeName(), DataType::fromDDL);
      case DATETIME:
        return DataTypes.TimestampType;
      case DECIMAL:
        DecimalTypeInfo decimal = (DecimalTypeInfo) type;
        return DataTypes.createDecimalType(
            Math.min(DecimalType.MAX_PRECISION(), decimal.getPrecision()), decimal.getScale());
      case ARRAY:
        return DataTypes.createArrayType(toSpark(((ArrayTypeInfo) type).getElementTypeInfo()));
      case MAP:
        return DataTypes.createMapType(
            toSpark(((MapTypeInfo) type).getKeyTypeInfo()),
            toSpark(((MapTypeInfo) type).getValueTypeInfo()));
      case STRUCT:
        StructTypeInfo struct = (StructTypeInfo) type;
        return new StructType(
            IntStream.range(0, struct.getFieldCount())
                .mapToObj(
                    i ->
                        DataTypes.createStructField(
                            struct.getFieldNames().get(i),
                            toSpark(struct.getFieldTypeInfos().get(i)),
                            true))
                .toArray(StructField[]::new));
      default:
        return DataTypes.StringType;
    }
  }

  private static TypeInfo toOdps(DataType type, String column) {
    if (isVector(type)) {
      return TypeInfoFactory.getArrayTypeInfo(TypeInfoFactory.DOUBLE);
    }
    if (type instanceof ArrayType) {
      return TypeInfoFactory.getArrayTypeInfo(toOdps(((ArrayType) type).elementType(), column));
    }
    if (type instanceof MapType) {
      return TypeInfoFactory.getMapTypeInfo(
          toOdps(((MapType) type).keyType(), column), toOdps(((MapType) type).valueType(), column));
    }
    if (type instanceof StructType) {
      StructField[] fields = ((StructType) type).fields();
      return TypeInfoFactory.getStructTypeInfo(
          Arrays.stream(fields).map(field -> columnName(field.name())).collect(toList()),
          Arrays.stream(fields).map(field -> toOdps(field.dataType(), column)).collect(toList()));
    }
    if (!type.sql()
        .matches(
            "(TINY|SMALL|BIG)?INT|FLOAT|DOUBLE|BOOLEAN|STRING|BINARY|DATE|TIMESTAMP(_NTZ)?|DECIMAL.*")) {
      throw new FgException(
          "Column "
              + Messages.quote(column)
              + " has the type "
              + type.catalogString()
              + ", which MaxCompute lacks.");
    }
    return TypeInfoParser.getTypeInfoFromTypeString(type.sql());
  }
}
