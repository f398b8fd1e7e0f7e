package io.featuregen.core.stage;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Messages;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A feature's default as one row of results, made by the stages that convert and bin data. */
public final class DefaultValue {
  private final ColumnBuffer row;
  private final int misses;
  private final @Nullable String error;

  private DefaultValue(ColumnBuffer row, int misses, @Nullable String error) {
    this.row = row;
    this.misses = misses;
    this.error = error;
  }

  /** Reads {@code default_value}, and converts it to the feature's value type. */
  static DefaultValue read(SpecReader spec, Output output, @Nullable Binner binner) {
    OneRow batch = new OneRow();
    ColumnBuffer row = split(spec, output, batch);
    if (output.shape == Shape.WEIGHTED) {
      row =
          Weights.lastWins()
              .apply(new SplitEntries(Delimiter.exactly(":")).apply(row, batch), batch);
    }
    row = Convert.before(binner, output.valueType, Convert.OnNan.DROP_ROW).apply(row, batch);
    row = fitDimension(row, spec, output, batch);
    if (batch.error != null) {
      spec.reject("default_value", "cannot be used: " + batch.error);
    }
    return new DefaultValue(row, 0, null);
  }

  static DefaultValue none(ValueType type) {
    return new DefaultValue(rowOf(type, emptyList()), 0, null);
  }

  static DefaultValue zero(ValueType type) {
    ColumnBuffer text = rowOf(ValueType.STRING, singletonList("0"));
    return new DefaultValue(
        new Convert(type, Convert.OnNan.KEEP).apply(text, new OneRow()), 0, null);
  }

  /** Returns this default after binning, or unchanged if there is no binner. */
  DefaultValue binned(@Nullable Binner binner) {
    if (binner == null) {
      return this;
    }
    OneRow batch = new OneRow();
    Bin bin = new Bin(binner);
    ColumnBuffer buckets = bin.apply(row, batch);
    return batch.error == null
        ? new DefaultValue(buckets, batch.misses, null)
        : new DefaultValue(Stages.cut(0).apply(buckets, batch), 0, batch.error);
  }

  /** The default as a column of one row. The row is empty if there is no usable default. */
  public ColumnBuffer row() {
    return row;
  }

  public boolean isEmpty() {
    return row.isEmpty(0);
  }

  /** The number of the default's values that had no bucket of their own. */
  public int misses() {
    return misses;
  }

  /**
   * Why the binner cannot take this default, or null if it can. A row that needs an unusable
   * default is a bad value.
   */
  public @Nullable String error() {
    return error;
  }

  /**
   * Splits the text of {@code default_value} into a row of values. Recorded outputs show that pyfg
   * splits the default of a raw feature, and never the default of an id feature.
   */
  private static ColumnBuffer split(SpecReader spec, Output output, EngineBatch batch) {
    String written = spec.string("default_value", "");
    String text = written.isEmpty() ? output.implicitDefault : written;
    Function<String, List<String>> reader = output.defaultReader;
    boolean several =
        output.shape == Shape.VECTOR
            || output.shape == Shape.WEIGHTED
            || output.valueType != ValueType.STRING;
    List<String> texts =
        reader == null || text.isEmpty() ? singletonList(text) : reader.apply(text);
    return new Split(reader == null && several ? spec.separator() : null)
        .apply(rowOf(ValueType.STRING, texts), batch);
  }

  private static ColumnBuffer fitDimension(
      ColumnBuffer row, SpecReader spec, Output output, EngineBatch batch) {
    int dimension = output.dimension;
    if (dimension == 0 || (output.shape != Shape.CUT && output.shape != Shape.VECTOR)) {
      return row;
    }
    ColumnBuffer fitted = Stages.cut(dimension).apply(row, batch);
    if (output.shape == Shape.CUT) {
      return fitted;
    }
    if (row.count(0) == 1 && dimension > 1) {
      if (row.type() == ValueType.STRING || row.values().numberAt(0) != 0) {
        spec.assume(Assumption.DEFAULT_REPEATED);
      }
      fitted.resetToBorrow(row);
      for (int i = 0; i < dimension; i++) {
        fitted.addAll(row, 0, 1);
      }
      fitted.endRow();
    }
    return Stages.requireDimension(dimension).apply(fitted, batch);
  }

  private static ColumnBuffer rowOf(ValueType type, List<String> texts) {
    ColumnBuffer row = new ColumnBuffer();
    row.reset(type);
    texts.forEach(row.values()::addString);
    row.endRow();
    return row;
  }

  /**
   * The one-row batch in which stages process a default. It records their rejection and counts
   * their misses.
   */
  private static final class OneRow implements EngineBatch {
    @Nullable String error;
    int misses;

    @Override
    public void countMiss(int row) {
      misses++;
    }

    @Override
    public int rows() {
      return 1;
    }

    @Override
    public ColumnBuffer input(int index) {
      throw new IndexOutOfBoundsException("A default has no inputs");
    }

    @Override
    public void reject(int row, String value, String reason) {
      error = Messages.quote(value) + " " + reason;
    }
  }
}
