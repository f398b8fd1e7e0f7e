package io.featuregen.spark.format;

import static java.util.Arrays.asList;

import io.featuregen.spark.catalyst.PlainValues;
import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.jspecify.annotations.Nullable;

/** Finds a common type for a column whose type differs between two files. */
public final class TypeWidening {
  private static final List<DataType> INTEGERS =
      asList(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private TypeWidening() {}

  /**
   * Returns the common type of two types, or null if none would leave the features of every value
   * unchanged. For example, a float has other digits as a double, and so would become another id.
   */
  static @Nullable DataType widen(DataType one, DataType other) {
    if (isSame(one, other) || one instanceof NullType || other instanceof NullType) {
      return one instanceof NullType ? other : one;
    }
    if (one instanceof ArrayType && other instanceof ArrayType) {
      DataType element = widen(((ArrayType) one).elementType(), ((ArrayType) other).elementType());
      return element == null ? null : DataTypes.createArrayType(element);
    }
    if (one instanceof MapType && other instanceof MapType) {
      DataType key = widen(((MapType) one).keyType(), ((MapType) other).keyType());
      DataType value = widen(((MapType) one).valueType(), ((MapType) other).valueType());
      return key == null || value == null ? null : DataTypes.createMapType(key, value);
    }
    return widenNumbers(one, other);
  }

  /** Whether two types are equal apart from nullability. */
  public static boolean isSame(DataType one, DataType other) {
    return one.equals(other)
        || PlainValues.stored(one)
            .catalogString()
            .equals(PlainValues.stored(other).catalogString());
  }

  private static @Nullable DataType widenNumbers(DataType one, DataType other) {
    if (one instanceof DecimalType && other instanceof DecimalType) {
      int scale = Math.max(((DecimalType) one).scale(), ((DecimalType) other).scale());
      int precision =
          scale + Math.max(wholeDigits((DecimalType) one), wholeDigits((DecimalType) other));
      return precision > DecimalType.MAX_PRECISION()
          ? null
          : DataTypes.createDecimalType(precision, scale);
    }
    int oneWidth = INTEGERS.indexOf(one);
    int otherWidth = INTEGERS.indexOf(other);
    if (oneWidth >= 0 && otherWidth >= 0) {
      return INTEGERS.get(Math.max(oneWidth, otherWidth));
    }
    DataType fraction = oneWidth >= 0 ? other : one;
    return Math.max(oneWidth, otherWidth) >= 0
            && (fraction instanceof DoubleType || fraction instanceof FloatType)
        ? fraction
        : null;
  }

  private static int wholeDigits(DecimalType type) {
    return type.precision() - type.scale();
  }
}
