package io.featuregen.core.plan;

import static java.util.Collections.emptyList;

import io.featuregen.core.column.VectorType;
import io.featuregen.core.operator.Definition;
import io.featuregen.core.spec.InputLocation;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/** How the features of a config read each column. Names match regardless of case. */
public final class ColumnUses implements Serializable {
  /** An instance in which no feature reads any column. */
  public static final ColumnUses NONE = new ColumnUses(emptyList());

  private static final long serialVersionUID = 1L;

  /**
   * How a column is read. If a column has several uses, the constant that comes last in this enum
   * wins.
   */
  public enum Use {
    NONE,
    NUMBERS,
    /**
     * The column is read as a sequence of numbers, which is text unless the column holds arrays.
     */
    STEPS_OF_NUMBERS,
    TEXT;

    /** Whether the single values in a column of this shape are read as text. */
    public boolean isText(VectorType shape) {
      return !shape.isMap() && (this == TEXT || (this == STEPS_OF_NUMBERS && !shape.isStepped()));
    }
  }

  private final TreeMap<String, Use> uses = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** A copy of {@link #uses} keyed by the config's exact spelling, which is quicker to look up. */
  private final HashMap<String, Use> bySpelling = new HashMap<>();

  public ColumnUses(List<Feature> features) {
    for (Feature feature : features) {
      for (ResolvedInput source : feature.inputs()) {
        for (InputLocation location : source.locations()) {
          uses.merge(
              location.column(),
              location.isWhole() ? useOf(feature, source) : Use.TEXT,
              BinaryOperator.maxBy(Comparator.naturalOrder()));
        }
      }
    }
    bySpelling.putAll(uses);
  }

  public Use of(String column) {
    Use use = bySpelling.get(column);
    return use != null ? use : uses.getOrDefault(column, Use.NONE);
  }

  private static Use useOf(Feature feature, ResolvedInput source) {
    if (!source.input().takesNumbers()) {
      return Use.TEXT;
    }
    return source.isPerStep() && feature.definition().stepping() != Definition.Stepping.BROADCAST
        ? Use.STEPS_OF_NUMBERS
        : Use.NUMBERS;
  }
}
