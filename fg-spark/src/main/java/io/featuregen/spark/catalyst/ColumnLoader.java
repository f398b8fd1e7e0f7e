package io.featuregen.spark.catalyst;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.FieldType;
import io.featuregen.core.column.Values;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.vectorized.ColumnVector;

/** Copies one column of Spark's batches into the engine's buffers. */
public final class ColumnLoader {
  private final int column;
  private final DataType valueType;
  private final DataType pairedType;
  private final Scalar value;
  private final Scalar paired;
  private final VectorLoader fast;

  public ColumnLoader(int column, DataType type) {
    this.column = column;
    DataType inner = type;
    while (inner instanceof ArrayType) {
      inner = ((ArrayType) inner).elementType();
    }
    valueType = inner instanceof MapType ? ((MapType) inner).keyType() : inner;
    pairedType = inner instanceof MapType ? ((MapType) inner).valueType() : inner;
    value = requireNonNull(Scalar.of(valueType));
    paired = requireNonNull(Scalar.of(pairedType));
    fast = new VectorLoader(value, paired);
  }

  public void load(RowBatch batch, int from, int to, Field into) {
    FieldType type = into.type();
    ColumnVector vector = batch.vector(column);
    if (vector instanceof WritableColumnVector && fast.serves(type)) {
      fast.load((WritableColumnVector) vector, from, to, into);
      return;
    }
    for (int row = from; row < to; row++) {
      SpecializedGetters holder = batch.holder(column, row);
      int ordinal = batch.ordinal(column, row);
      if (type.isStepped()) {
        addSteps(holder, ordinal, into);
      } else {
        addUnit(holder, ordinal, type, into.column());
      }
    }
  }

  private void addSteps(SpecializedGetters holder, int ordinal, Field into) {
    if (!holder.isNullAt(ordinal)) {
      ArrayData steps = holder.getArray(ordinal);
      for (int step = 0; step < steps.numElements(); step++) {
        addUnit(steps, step, into.type(), into.column());
      }
    }
    into.endSequence();
  }

  private void addUnit(SpecializedGetters holder, int ordinal, FieldType type, Column into) {
    if (!holder.isNullAt(ordinal)) {
      if (type.isMap()) {
        addMap(holder.getMap(ordinal), into);
      } else if (type.isList()) {
        addList(holder.getArray(ordinal), into.values());
      } else {
        value.copy(holder, ordinal, valueType, into.values());
      }
    }
    into.endRow();
  }

  private void addList(ArrayData list, Values into) {
    for (int i = 0; i < list.numElements(); i++) {
      if (!list.isNullAt(i)) {
        value.copy(list, i, valueType, into);
      }
    }
  }

  private void addMap(MapData map, Column into) {
    ArrayData keys = map.keyArray();
    ArrayData values = map.valueArray();
    for (int i = 0; i < map.numElements(); i++) {
      if (!values.isNullAt(i)) {
        value.copy(keys, i, valueType, into.values());
        paired.copy(values, i, pairedType, into.paired());
      }
    }
  }
}
