package io.featuregen.core;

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

  private final String name;
  private final Mode mode;

  private final int[] sequenceLengths;
  private final List<Collection<?>> units = new ArrayList<>();
  private final List<Object> weights = new ArrayList<>();

  FgTensor(Feature feature, List<@Nullable Object> rows) {
    name = feature.name();

    boolean sparse = feature.tail().isSparse();
    if (feature.type().isStepped()) {
      mode = sparse ? Mode.SEQ_SPARSE : Mode.SEQ_DENSE;
      sequenceLengths =
          rows.stream().mapToInt(row -> ((List<?>) requireNonNull(row)).size()).toArray();
      rows.forEach(row -> ((List<?>) requireNonNull(row)).forEach(this::addUnit));
    } else {
      mode = sparse ? Mode.SPARSE : Mode.DENSE;
      sequenceLengths = new int[0];
      rows.forEach(this::addUnit);
    }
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
      throw new FgException(Messages.about(name) + "it is dense; ask for denseValues().");
    }
    return units.stream()
        .flatMap(Collection::stream)
        .mapToLong(id -> number(id).longValue())
        .toArray();
  }

  /** How many values each unit has. */
  public int[] lengths() {
    return units.stream().mapToInt(Collection::size).toArray();
  }

  /** How many steps each row has; empty unless the feature is a sequence. */
  public int[] sequenceLengths() {
    return sequenceLengths.clone();
  }

  /** The weight of each of {@link #values}; empty unless the ids are weighted. */
  public float[] weights() {
    return floats(weights);
  }

  /**
   * One line for each unit, which is empty if it has no value.
   *
   * @throws FgException if the feature is text without a binner
   */
  public float[][] denseValues() {
    return units.stream().map(this::floats).toArray(float[][]::new);
  }

  private void addUnit(@Nullable Object unit) {
    if (unit instanceof Map) {
      units.add(((Map<?, ?>) unit).keySet());
      weights.addAll(((Map<?, ?>) unit).values());
    } else if (unit instanceof List) {
      units.add((List<?>) unit);
    } else {
      units.add(unit == null ? emptyList() : singletonList(unit));
    }
  }

  private float[] floats(Collection<?> numbers) {
    float[] floats = new float[numbers.size()];
    int i = 0;
    for (Object value : numbers) {
      floats[i++] = number(value).floatValue();
    }
    return floats;
  }

  private Number number(Object value) {
    if (!(value instanceof Number)) {
      throw new FgException(
          Messages.about(name) + "its values are text. Give it a binner, or read it from lists().");
    }
    return (Number) value;
  }
}
