package io.featuregen.spark.catalyst;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.exec.DictionaryIds;
import io.featuregen.spark.task.BatchColumn;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.jspecify.annotations.Nullable;

/** Turns Spark's values of one type into columns of a batch. */
public final class CellCopier {
  private final DataType type;
  private final DataType valueType;
  private final DataType mapValueType;

  // How to copy values and map values. For a type that no feature can read, both are unused.
  private final ScalarType value;
  private final ScalarType mapValues;

  public CellCopier(DataType type) {
    this.type = type;
    DataType inner = type;
    while (inner instanceof ArrayType) {
      inner = ((ArrayType) inner).elementType();
    }
    valueType = inner instanceof MapType ? ((MapType) inner).keyType() : inner;
    mapValueType = inner instanceof MapType ? ((MapType) inner).valueType() : inner;
    value = Optional.ofNullable(ScalarType.of(valueType)).orElse(ScalarType.VOID);
    mapValues = Optional.ofNullable(ScalarType.of(mapValueType)).orElse(ScalarType.VOID);
  }

  /** A column over cells in Spark's internal form. */
  public BatchColumn ofCells(@Nullable Object[] cells) {
    ArrayData array = new GenericArrayData((Object) cells);
    return column(row -> array, row -> row);
  }

  /**
   * Returns a function from a row count to a column in which every row has the value {@code cell}.
   * All these columns share one dictionary.
   */
  public IntFunction<BatchColumn> constant(@Nullable Object cell) {
    ArrayData array = new GenericArrayData((Object) new Object[] {cell});
    BatchColumn column = column(row -> array, row -> 0);
    VectorType engineType = SparkTypes.toEngine(type);
    if (engineType == null) {
      return rows -> column;
    }
    ValueVector dictionary = ValueVector.unbounded(engineType);
    column.load(0, 1, dictionary);
    return rows ->
        new BatchColumn() {
          @Override
          public void load(int from, int to, ValueVector into) {
            column.load(from, to, into);
          }

          @Override
          public DictionaryIds dictionary() {
            return new DictionaryIds(dictionary, new int[rows]);
          }

          @Override
          public @Nullable Object get(int row) {
            return cell;
          }
        };
  }

  /**
   * Returns a column over Spark's containers. For each row, {@code holders} gives the row or array
   * that holds the cell, and {@code ordinals} gives the cell's index in it.
   */
  BatchColumn column(IntFunction<SpecializedGetters> holders, IntUnaryOperator ordinals) {
    return new BatchColumn() {
      @Override
      public void load(int from, int to, ValueVector into) {
        for (int row = from; row < to; row++) {
          if (into.type().isStepped()) {
            addSteps(holders.apply(row), ordinals.applyAsInt(row), into);
          } else {
            addElement(holders.apply(row), ordinals.applyAsInt(row), into.type(), into.column());
          }
        }
      }

      @Override
      public @Nullable Object get(int row) {
        return PlainValues.get(holders.apply(row), ordinals.applyAsInt(row), type);
      }
    };
  }

  private void addSteps(SpecializedGetters holder, int ordinal, ValueVector into) {
    if (!holder.isNullAt(ordinal)) {
      ArrayData steps = holder.getArray(ordinal);
      for (int step = 0; step < steps.numElements(); step++) {
        addElement(steps, step, into.type(), into.column());
      }
    }
    into.endSequence();
  }

  private void addElement(
      SpecializedGetters holder, int ordinal, VectorType type, ColumnBuffer into) {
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

  private void addList(ArrayData list, ValueBuffer into) {
    for (int i = 0; i < list.numElements(); i++) {
      if (!list.isNullAt(i)) {
        value.copy(list, i, valueType, into);
      }
    }
  }

  private void addMap(MapData map, ColumnBuffer into) {
    ArrayData keys = map.keyArray();
    ArrayData values = map.valueArray();
    for (int i = 0; i < map.numElements(); i++) {
      if (!values.isNullAt(i)) {
        value.copy(keys, i, valueType, into.values());
        mapValues.copy(values, i, mapValueType, into.mapValues());
      }
    }
  }
}
