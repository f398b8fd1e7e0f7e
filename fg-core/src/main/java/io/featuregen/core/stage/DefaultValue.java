package io.featuregen.core.stage;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Names;
import org.jspecify.annotations.Nullable;

/** Turns {@code default_value} into one row of results, by the stages that convert and bin data. */
final class DefaultValue implements Batch {
  private final Column values;
  private @Nullable String fault;

  /** Reads the default and converts it to the feature's value type. */
  DefaultValue(Entry entry, Output output, String written) {
    String text = written.isEmpty() ? output.implicitDefault : written;
    Column row = new Column();
    row.reset(ValueType.STRING);
    if (!text.isEmpty() && output.defaultReader != null) {
      output.defaultReader.apply(text).forEach(row.values()::addString);
    } else {
      row.values().addString(text);
    }
    row.endRow();
    row = new Split(output.defaultReader == null ? entry.separator() : null).apply(row, this);
    if (output.shape == Shape.WEIGHTED) {
      row =
          Weights.lastWins().apply(new SplitEntries(Delimiter.exactly(":")).apply(row, this), this);
    }
    row = new Convert(output.valueType, Convert.OnNan.DROP_ROW).apply(row, this);
    values = fitDimension(row, entry, output);
    if (fault != null) {
      entry.reject("default_value", "cannot be used: " + fault);
    }
    fault = null;
  }

  Column values() {
    return values;
  }

  /**
   * The buckets of the default; no values if it has no bucket, and then {@link #fault} says why.
   */
  Column binned(Binner binner) {
    Column buckets = new Bin(binner).apply(values, this);
    return fault == null ? buckets : Stages.cut(0).apply(buckets, this);
  }

  @Nullable String fault() {
    return fault;
  }

  private Column fitDimension(Column row, Entry entry, Output output) {
    int dimension = output.dimension;
    if (dimension == 0 || (output.shape != Shape.CUT && output.shape != Shape.VECTOR)) {
      return row;
    }
    Column fitted = Stages.cut(dimension).apply(row, this);
    if (output.shape == Shape.CUT) {
      return fitted;
    }
    if (row.count(0) == 1 && dimension > 1) {
      if (row.type() == ValueType.STRING || row.values().numberAt(0) != 0) {
        entry.assume(Choice.DEFAULT_REPEATED);
      }
      fitted.resetToCopy(row);
      for (int i = 0; i < dimension; i++) {
        fitted.addAll(row, 0, 1);
      }
      fitted.endRow();
    }
    return Stages.requireDimension(dimension).apply(fitted, this);
  }

  @Override
  public int rows() {
    return 1;
  }

  @Override
  public Column input(int index) {
    throw new IndexOutOfBoundsException("A default has no inputs");
  }

  @Override
  public void reject(int row, String value, String reason) {
    fault = Names.quote(value) + " " + reason;
  }
}
