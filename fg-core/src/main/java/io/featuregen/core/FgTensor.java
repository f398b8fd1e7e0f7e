package io.featuregen.core;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plain.FeatureRows;
import io.featuregen.core.text.Messages;
import java.util.Arrays;

/**
 * The values of one feature for several rows, in TorchEasyRec's layout. In this class, an element
 * is a row, or a step if the feature is a sequence.
 */
public final class FgTensor {
  /**
   * pyfg's {@code feat_mode}. Binned values, tokens and ids are sparse; other numbers are dense.
   */
  public enum Mode {
    SPARSE,
    SEQ_SPARSE,
    DENSE,
    SEQ_DENSE
  }

  private final FeatureRows rows;
  private final ValueVector entries;
  private final ColumnBuffer column;
  private final Mode mode;

  FgTensor(FeatureRows rows) {
    this.rows = rows;
    entries = rows.entries();
    column = entries.column();
    boolean sparse = rows.feature().postProcessing().isSparse();
    if (entries.type().isStepped()) {
      mode = sparse ? Mode.SEQ_SPARSE : Mode.SEQ_DENSE;
    } else {
      mode = sparse ? Mode.SPARSE : Mode.DENSE;
    }
  }

  public Mode mode() {
    return mode;
  }

  /**
   * The ids of all rows, or of all steps of a sequence, one after the other.
   *
   * @throws FgException if the feature is dense, or is text without a binner
   */
  public long[] values() {
    if (mode == Mode.DENSE || mode == Mode.SEQ_DENSE) {
      throw new FgException(
          Messages.about(rows.feature().name()) + "it is dense; ask for denseValues().");
    }
    long[] all = numbers().longs();
    long[] ids = new long[valueCount()];
    System.arraycopy(all, 0, ids, 0, column.values().size());
    repeat(ids, column.values().size(), ids.length);
    return ids;
  }

  /** The number of values in each row, or in each step of a sequence. */
  public int[] lengths() {
    int[] lengths = new int[elementCount()];
    for (int element = 0; element < column.rows(); element++) {
      lengths[element] = column.count(element);
    }
    repeat(lengths, column.rows(), lengths.length);
    return lengths;
  }

  /** How many steps each row has; empty unless the feature is a sequence. */
  public int[] sequenceLengths() {
    int[] lengths = new int[entries.type().isStepped() ? rows.rows() : 0];
    Arrays.setAll(lengths, row -> entries.steps().count(rows.repeats() > 1 ? 0 : row));
    return lengths;
  }

  /** The weight of each of {@link #values}; empty unless the ids are weighted. */
  public float[] weights() {
    float[] weights = new float[entries.type().isMap() ? valueCount() : 0];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = (float) column.mapValues().numberAt(i % column.values().size());
    }
    return weights;
  }

  /**
   * Returns an array of values for each row, or for each step of a sequence. The array is empty if
   * that row or step has no value.
   *
   * @throws FgException if the feature is text without a binner
   */
  public float[][] denseValues() {
    ValueBuffer numbers = numbers();
    float[][] lines = new float[elementCount()][];
    for (int element = 0; element < column.rows(); element++) {
      float[] line = new float[column.count(element)];
      for (int i = 0, index = column.start(element); i < line.length; i++, index++) {
        line[i] =
            numbers.type().isInteger()
                ? (float) numbers.longAt(index)
                : (float) numbers.doubleAt(index);
      }
      lines[element] = line;
    }
    for (int element = column.rows(); element < lines.length; element++) {
      lines[element] = lines[element - column.rows()].clone();
    }
    return lines;
  }

  /** Fills an array with copies of its first {@code filled} elements. */
  private static void repeat(Object array, int filled, int length) {
    for (int at = filled; at < length; at += Math.min(at, length - at)) {
      System.arraycopy(array, 0, array, at, Math.min(at, length - at));
    }
  }

  private ValueBuffer numbers() {
    if (column.type() == ValueType.STRING && column.values().size() > 0) {
      throw new FgException(
          Messages.about(rows.feature().name())
              + "its values are text. Give it a binner, or read it from lists().");
    }
    return column.values();
  }

  private int elementCount() {
    return Math.multiplyExact(column.rows(), rows.repeats());
  }

  private int valueCount() {
    return Math.multiplyExact(column.values().size(), rows.repeats());
  }
}
