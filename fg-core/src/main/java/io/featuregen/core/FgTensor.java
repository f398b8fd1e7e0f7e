package io.featuregen.core;
import io.featuregen.core.column.Values;
import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import java.util.stream.IntStream;
import io.featuregen.core.plain.FeatureRows;
import java.util.Arrays;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A feature of several rows in TorchEasyRec's layout. Below, a unit is a row, or in a sequence a
 * step.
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


  private final FeatureRows rows; private final ValueVector entries; private final Column column; private final Mode mode;





FgTensor(FeatureRows rows) {
  this.rows = rows;
  entries = rows.entries();
  column = entries.column();
  boolean sparse = rows.feature().tail().isSparse();
  if (entries.type().isStepped()) { mode = sparse ? Mode.SEQ_SPARSE : Mode.SEQ_DENSE; } else { mode = sparse ? Mode.SPARSE : Mode.DENSE; }
}

  public Mode mode() {
    return mode;
  }

  /**
   * The ids of all units, one after the other.
   *
   * @throws FgException if the feature is dense, or is text without a binner
   */
public long[] values() {
  if (mode == Mode.DENSE || mode == Mode.SEQ_DENSE) {
    throw new FgException(Messages.about(rows.feature().name()) + "it is dense; ask for denseValues().");
  }
  long[] all = numbers().longs();
  long[] ids = new long[valueCount()];
  for (int row = 0, at = 0; at < ids.length; row++) {
    int count = endValue(row) - firstValue(row);
    System.arraycopy(all, firstValue(row), ids, at, count);
    at += count;
  }
  return ids;
}

  /** How many values each unit has. */
public int[] lengths() {
  int[] lengths = new int[unitCount()];
  for (int row = 0, at = 0; at < lengths.length; row++) {
    for (int unit = firstUnit(row); unit < endUnit(row); unit++) { lengths[at++] = column.count(unit); }
  }
  return lengths;
}

  /** How many steps each row has; empty unless the feature is a sequence. */
public int[] sequenceLengths() {
  int[] lengths = new int[entries.type().isStepped() ? rows.rows() : 0];
  Arrays.setAll(lengths, row -> endUnit(row) - firstUnit(row));
  return lengths;
}

  /** The weight of each of {@link #values}; empty unless the ids are weighted. */
public float[] weights() {
  float[] weights = new float[entries.type().isMap() ? valueCount() : 0];
  for (int row = 0, at = 0; at < weights.length; row++) {
    for (int i = firstValue(row); i < endValue(row); i++) { weights[at++] = (float) column.paired().numberAt(i); }
  }
  return weights;
}

  /**
   * One line for each unit, which is empty if it has no value.
   *
   * @throws FgException if the feature is text without a binner
   */
public float[][] denseValues() {
  Values numbers = numbers();
  float[][] lines = new float[unitCount()][];
  for (int row = 0, at = 0; at < lines.length; row++) {
    for (int unit = firstUnit(row); unit < endUnit(row); unit++) {
      float[] line = new float[column.count(unit)];
      for (int i = 0; i < line.length; i++) {
        int index = column.start(unit) + i;
        line[i] = numbers.type().isInteger() ? (float) numbers.longAt(index) : (float) numbers.doubleAt(index);
      }
      lines[at++] = line;
    }
  }
  return lines;
}

private Values numbers() {
  if (column.type() == ValueType.STRING && column.values().size() > 0) {
    throw new FgException(Messages.about(rows.feature().name()) + "its values are text. Give it a binner, or read it from lists().");
  }
  return column.values();
}

private int unitCount() {
  return Math.toIntExact(IntStream.range(0, rows.rows()).mapToLong(row -> endUnit(row) - firstUnit(row)).sum());
}

private int valueCount() {
  return Math.toIntExact(IntStream.range(0, rows.rows()).mapToLong(row -> endValue(row) - firstValue(row)).sum());
}

private int firstUnit(int row) { return entries.firstUnit(rows.entryOf(row)); }

private int endUnit(int row) { return entries.endUnit(rows.entryOf(row)); }

/** The values of a row are adjacent. */
private int firstValue(int row) { return firstUnit(row) == endUnit(row) ? 0 : column.start(firstUnit(row)); }

private int endValue(int row) { return firstUnit(row) == endUnit(row) ? 0 : column.end(endUnit(row) - 1); }






}
