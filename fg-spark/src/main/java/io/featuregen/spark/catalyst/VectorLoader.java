package io.featuregen.spark.catalyst;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.FieldType;
import io.featuregen.core.column.Values;
import java.util.Arrays;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;

/**
 * The fast way to load the most common columns, straight from the vectors of Spark's Parquet
 * reader: scalars and maps of strings, doubles and floats.
 */
final class VectorLoader {
  /** Dictionaries list frequent strings early, so the first ids take most of the lookups. */
  private static final int REMEMBERED_IDS = 1024;

  private final Scalar value;
  private final Scalar paired;

  /** For each dictionary id met in this load, the index of its first copy plus one. */
  private final int[] copies;

  VectorLoader(Scalar value, Scalar paired) {
    this.value = value;
    this.paired = paired;
    this.copies = new int[value == Scalar.STRING ? REMEMBERED_IDS : 0];
  }

  boolean serves(FieldType type) {
    return !type.isStepped()
        && (type.isSingle()
            ? isCommon(value)
            : type.isMap() && isCommon(value) && isCommon(paired));
  }

  void load(WritableColumnVector vector, int from, int to, Field into) {
    Arrays.fill(copies, 0);
    if (into.type().isMap()) {
      loadMaps(vector, from, to, into.column());
    } else {
      loadScalars(vector, from, to, into.column());
    }
  }

  private static boolean isCommon(Scalar scalar) {
    return scalar == Scalar.STRING || scalar == Scalar.DOUBLE || scalar == Scalar.FLOAT;
  }

  private void loadScalars(WritableColumnVector vector, int from, int to, Column into) {
    Values values = into.values();
    for (int row = from; row < to; row++) {
      if (!vector.isNullAt(row)) {
        copyValue(vector, row, values);
      }
      into.endRow();
    }
  }

  private void loadMaps(WritableColumnVector maps, int from, int to, Column into) {
    WritableColumnVector keys = maps.getChild(0);
    WritableColumnVector values = maps.getChild(1);
    for (int row = from; row < to; row++) {
      if (!maps.isNullAt(row)) {
        int first = maps.getArrayOffset(row);
        int end = first + maps.getArrayLength(row);
        for (int i = first; i < end; i++) {
          if (!values.isNullAt(i)) {
            copyValue(keys, i, into.values());
            copy(paired, values, i, into.paired());
          }
        }
      }
      into.endRow();
    }
  }

  /** Spark makes new objects for each string that it takes from a dictionary; we ask it once. */
  private void copyValue(WritableColumnVector vector, int index, Values into) {
    if (value == Scalar.STRING && vector.hasDictionary()) {
      int id = vector.getDictionaryIds().getDictId(index);
      if (id < REMEMBERED_IDS) {
        int earlier = copies[id] - 1;
        if (earlier >= 0) {
          into.repeatText(earlier);
          return;
        }
        copies[id] = into.size() + 1;
      }
    }
    copy(value, vector, index, into);
  }

  private static void copy(Scalar type, WritableColumnVector vector, int index, Values into) {
    if (type == Scalar.STRING) {
      Scalar.copy(vector.getUTF8String(index), into);
    } else {
      into.addDouble(type == Scalar.DOUBLE ? vector.getDouble(index) : vector.getFloat(index));
    }
  }
}
