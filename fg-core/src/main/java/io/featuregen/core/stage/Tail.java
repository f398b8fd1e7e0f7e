package io.featuregen.core.stage;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.bucket.Binners;
import io.featuregen.core.bucket.HashFunction;
import io.featuregen.core.column.Column;
import io.featuregen.core.column.FieldType;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.plugin.Batch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What happens to a kernel's result, for every operator alike: combiner or dimension, normalizer,
 * value type, prefix, binner and default. Immutable.
 */
public final class Tail {
  private final Output output;
  private final @Nullable Supplier<Stage> normalizer;
  private final String prefix;
  private final @Nullable Binner binner;
  private final Column plainDefault;
  private final Column finalDefault;
  private final @Nullable String defaultFault;

  private Tail(
      Output output,
      @Nullable Supplier<Stage> normalizer,
      String prefix,
      @Nullable Binner binner,
      Column plainDefault,
      Column finalDefault,
      @Nullable String defaultFault) {
    this.output = output;
    this.normalizer = normalizer;
    this.prefix = prefix;
    this.binner = binner;
    this.plainDefault = plainDefault;
    this.finalDefault = finalDefault;
    this.defaultFault = defaultFault;
  }

  public static Tail read(Entry entry, Output output, HashFunction hash) {
    Binner binner = output.tokenIds ? null : Binners.read(entry, hash);
    DefaultValue fallback = new DefaultValue(entry, output, entry.string("default_value", ""));
    Column finalDefault = binner == null ? fallback.values() : fallback.binned(binner);
    if (fallback.fault() != null) {
      entry.warn("the default " + fallback.fault() + ", so a row that needs it is a bad value.");
    }
    String prefix = readPrefix(entry, output);
    noteChoices(entry, output.valueType, binner);
    if (!prefix.isEmpty() && !fallback.values().isEmpty(0)) {
      entry.assume(Choice.DEFAULT_PREFIX);
    }
    return new Tail(
        output,
        readNormalizer(entry, output),
        prefix,
        binner,
        fallback.values(),
        finalDefault,
        fallback.fault());
  }

  /** The same tail, ending with the values that its binner would see. */
  public Tail withoutBinner() {
    return new Tail(output, normalizer, prefix, null, plainDefault, plainDefault, null);
  }

  /** The tail for values that have been through {@link #withoutBinner} already. */
  public Tail onlyBinner() {
    Column none = new Column();
    none.reset(type().valueType());
    none.endRow();
    return new Tail(
        new Output(output.valueType, output.dimension, output.shape),
        null,
        "",
        binner,
        none,
        none,
        null);
  }

  /** The type of a row, or in a sequence of a step. */
  public FieldType type() {
    ValueType type = binner == null ? output.valueType : ValueType.INT64;
    if (output.shape == Shape.WEIGHTED) {
      return FieldType.map(type, ValueType.FLOAT);
    }
    boolean single = output.dimension == 1 && output.shape != Shape.LIST;
    return single ? FieldType.scalar(type) : FieldType.list(type);
  }

  /** The type of the values before binning. */
  public ValueType valueType() {
    return output.valueType;
  }

  /** Whether the values name things rather than measure them. */
  public boolean isSparse() {
    boolean integerIds =
        output.valueType.isInteger() && output.shape != Shape.VECTOR && !output.normalized;
    return binner != null || output.valueType == ValueType.STRING || integerIds;
  }

  public @Nullable Binner binner() {
    return binner;
  }

  /** One row, binned if the tail bins, and empty if there is no default. */
  public Column defaultRow() {
    return finalDefault;
  }

  /** Rejects a row that needs the default, if the default has no bucket. */
  public void checkDefault(Column result, Batch batch) {
    for (int row = 0; defaultFault != null && row < result.rows(); row++) {
      if (result.isEmpty(row)) {
        batch.reject(row, "", "calls for the default, but " + defaultFault);
      }
    }
  }

  /** New stages that lead from a kernel's result to the values that the binner sees. */
  public List<Stage> newStages() {
    List<Stage> stages = new ArrayList<>();
    Convert.OnNan onNan =
        output.shape == Shape.VECTOR ? Convert.OnNan.DROP_ROW : Convert.OnNan.DROP_VALUE;
    if (output.combiner != null) {
      boolean exact = output.valueType.isInteger() && normalizer == null;
      int width = Math.max(1, output.dimension);
      stages.add(new Combine(output.combiner, width, exact ? ValueType.INT64 : precision(output)));
    } else {
      addDimension(stages);
    }
    if (normalizer != null) {
      stages.add(new Convert(precision(output), onNan));
      stages.add(normalizer.get());
    }
    stages.add(new Convert(output.valueType, onNan));
    if (output.shape == Shape.WEIGHTED) {
      stages.add(Weights.lastWins());
    }
    if (!prefix.isEmpty()) {
      stages.add(Stages.prefix(prefix));
    }
    return stages;
  }

  private void addDimension(List<Stage> stages) {
    int dimension = output.dimension;
    if (dimension > 0 && (output.shape == Shape.CUT || output.shape == Shape.VECTOR)) {
      stages.add(Stages.cut(dimension));
    }
    if (output.shape == Shape.VECTOR
        ? dimension > 1
        : output.shape == Shape.UNCUT && dimension == 1) {
      stages.add(Stages.requireDimension(dimension));
    }
  }

  private static @Nullable Supplier<Stage> readNormalizer(Entry entry, Output output) {
    if (output.normalized) {
      return Normalizer.read(entry, precision(output));
    }
    if (!entry.string("normalizer", "").isEmpty()) {
      entry.warn("'normalizer' is ignored, because this kind of feature takes none.");
    }
    return null;
  }

  /** A number cannot carry a prefix, and {@code num_buckets} is proved to see the bare value. */
  private static String readPrefix(Entry entry, Output output) {
    if (!output.prefixed
        || output.valueType != ValueType.STRING
        || Binners.isSet(entry, "num_buckets")) {
      return "";
    }
    String name = entry.string("feature_name");
    if (!name.equals(entry.featureName())) {
      entry.assume(Choice.GROUP_PREFIX);
    }
    return name + "_";
  }

  private static void noteChoices(Entry entry, ValueType type, @Nullable Binner binner) {
    if (binner != null && binner.inputType() == ValueType.STRING && type != ValueType.STRING) {
      entry.assume(type.isInteger() ? Choice.INTEGER_HASH : Choice.FLOAT_TEXT);
    }
    if (binner == null && type == ValueType.DOUBLE) {
      entry.assume(Choice.DOUBLE_WIDTH);
    }
  }

  private static ValueType precision(Output output) {
    return output.valueType == ValueType.FLOAT ? ValueType.FLOAT : ValueType.DOUBLE;
  }
}
