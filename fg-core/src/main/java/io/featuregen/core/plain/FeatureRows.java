package io.featuregen.core.plain;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.core.plan.Feature;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of one feature for the rows of a request, copied out of the engine's buffers. */
public final class FeatureRows {
  private final Feature feature;
  private final ValueVector entries;
  private boolean constant;
  private int rows;

  FeatureRows(Feature feature) {
    this.feature = feature;
    this.entries = ValueVector.unbounded(feature.type());
  }

  /**
   * Adds a batch. A feature that is constant in the first batch is constant in all batches, and is
   * stored once.
   */
  void add(EncodedVector batch, int count, boolean constantInBatch) {
    constant |= rows == 0 && constantInBatch;
    if (!constant) {
      entries.addCopies(batch.flatten(count), count);
    } else if (rows == 0) {
      entries.addCopies(batch.entries(), 1);
    }
    rows += count;
  }

  public Feature feature() {
    return feature;
  }

  public int rows() {
    return rows;
  }

  /** The rows, with their values adjacent and in order; or a single row, if all are the same. */
  public ValueVector entries() {
    return entries;
  }

  /** How often the {@link #entries} must be repeated to give all rows. */
  public int repeats() {
    return constant ? rows : 1;
  }

  /** Each row as a boxed value or null, a list, or a map. No two rows share a list or a map. */
  public List<@Nullable Object> toList() {
    List<@Nullable Object> list = new ArrayList<>(rows);
    for (int row = 0; row < rows; row++) {
      list.add(constant && row > 0 ? copy(list.get(0), entries.type()) : entries.plain(row));
    }
    return list;
  }

  /** Copies the lists and maps of a row. The boxed values in them cannot change, and are shared. */
  private static @Nullable Object copy(@Nullable Object row, VectorType type) {
    if (row == null || type.isScalar()) {
      return row;
    }
    if (!type.isStepped() && type.isMap()) {
      return new LinkedHashMap<>((Map<?, ?>) row);
    }
    List<@Nullable Object> elements = new ArrayList<>((List<?>) row);
    if (type.isStepped() && !type.isSingle()) {
      VectorType stepType = type.step();
      elements.replaceAll(step -> copy(step, stepType));
    }
    return elements;
  }
}
