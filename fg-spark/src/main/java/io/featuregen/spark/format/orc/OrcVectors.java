package io.featuregen.spark.format.orc;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.exec.EncodedVector;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ListColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.MapColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.MultiValuedColumnVector;

/**
 * Copies features into ORC's column vectors. Text is not copied, so the vectors must be written at
 * once.
 */
final class OrcVectors {
  private OrcVectors() {}

  /**
   * Puts {@code count} rows of a feature, starting at row {@code from}, at the start of an empty
   * ORC vector.
   */
  static void fill(EncodedVector feature, int from, int count, ColumnVector target) {
    ValueVector entries = feature.entries();
    int[] ids = feature.ids();
    for (int row = 0; row < count; row++) {
      int entry = ids == null ? from + row : ids[from + row];
      if (entries.type().isStepped()) {
        setSteps(entries, entry, (ListColumnVector) target, row);
      } else {
        setStep(entries.type(), entries.column(), entry, target, row);
      }
    }
  }

  private static void setSteps(ValueVector entries, int entry, ListColumnVector target, int row) {
    int first = entries.firstElement(entry);
    int count = entries.endElement(entry) - first;
    int at = addChildren(target, row, count, target.child);
    ColumnBuffer column = entries.column();
    if (entries.type().isSingle() && column.isFlat()) {
      setValues(column.values(), first, count, target.child, at);
      return;
    }
    for (int step = 0; step < count; step++) {
      setStep(entries.type(), column, first + step, target.child, at + step);
    }
  }

  /** Sets a single value, a list or a map. */
  private static void setStep(
      VectorType type, ColumnBuffer column, int element, ColumnVector target, int row) {
    int count = column.count(element);
    if (type.isMap()) {
      MapColumnVector map = (MapColumnVector) target;
      int at = addChildren(map, row, count, map.keys, map.values);
      setValues(column.values(), column.start(element), count, map.keys, at);
      setValues(column.mapValues(), column.start(element), count, map.values, at);
    } else if (type.isList()) {
      ListColumnVector list = (ListColumnVector) target;
      setValues(
          column.values(),
          column.start(element),
          count,
          list.child,
          addChildren(list, row, count, list.child));
    } else if (count == 0) {
      target.noNulls = false;
      target.isNull[row] = true;
    } else {
      setValues(column.values(), column.start(element), 1, target, row);
    }
  }

  /**
   * Reserves {@code count} child slots for a row of a list or map vector, and returns the index of
   * the first slot.
   */
  private static int addChildren(
      MultiValuedColumnVector parent, int row, int count, ColumnVector... children) {
    parent.offsets[row] = parent.childCount;
    parent.lengths[row] = count;
    parent.childCount += count;
    for (ColumnVector child : children) {
      if (child.isNull.length < parent.childCount) {
        child.ensureSize(2 * parent.childCount, true);
      }
    }
    return parent.childCount - count;
  }

  private static void setValues(
      ValueBuffer values, int from, int count, ColumnVector target, int at) {
    if (target instanceof BytesColumnVector) {
      for (int i = 0; i < count; i++) {
        ((BytesColumnVector) target)
            .setRef(at + i, values.bytes(), values.start(from + i), values.length(from + i));
      }
    } else if (count > 0 && target instanceof LongColumnVector) {
      System.arraycopy(values.longs(), from, ((LongColumnVector) target).vector, at, count);
    } else if (count > 0) {
      System.arraycopy(values.doubles(), from, ((DoubleColumnVector) target).vector, at, count);
    }
  }
}
