package io.featuregen.core.plain;
import static java.util.stream.Collectors.toList;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.core.column.ValueVector;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;
import java.util.List;
import java.util.Map;
import java.util.ArrayList;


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

  /** Adds a batch. A feature that is constant in the first batch is so in all, and is stored once. */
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

  /** The distinct rows. {@link #entryOf} leads from a row of the request to one of these. */
  public ValueVector entries() {
    return entries;
  }

  public int entryOf(int row) {
    return constant ? 0 : row;
  }

  /** Each row as a boxed value or null, a list, or a map. No two rows share a list or a map. */
  public List<@Nullable Object> toList() {
    List<@Nullable Object> list = new ArrayList<>(rows);
    for (int row = 0; row < rows; row++) {
      list.add(constant && row > 0 ? copy(list.get(0)) : entries.plain(row));
    }
    return list;
  }

  private static @Nullable Object copy(@Nullable Object value) {
    if (value instanceof List) {
      List<@Nullable Object> elements = new ArrayList<>((List<?>) value);
      elements.replaceAll(FeatureRows::copy);
      return elements;
    }
    return value instanceof Map ? new LinkedHashMap<>((Map<?, ?>) value) : value;
  }
}
