package io.featuregen.core.plan;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.graph.Feature;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.stage.Bin;
import io.featuregen.core.stage.DefaultValue;
import io.featuregen.core.stage.InputKind;
import io.featuregen.core.stage.Stage;
import io.featuregen.core.stage.Stages;
import io.featuregen.core.stage.Tail;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.stats.FeatureStats.Count;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One feature at work in one thread: inputs, kernel, tail. */
final class FeatureRun {
  private final Feature feature;
  private final Slice slice;
  private final View[] views;
  private final Units units;
  private final @Nullable Unfolding unfolding;
  private final Kernel kernel;
  private final Stage[] stages;
  private final @Nullable Bin bin;
  private final DefaultValue defaultValue;
  private final Stage fill;
  private final Column computed = new Column();
  private final Column spared = new Column();
  private final Field result;

  // For the report: the values as the binner saw them, and the results before the default.
  private Column unbinned = computed;
  private Column undefaulted = computed;

  FeatureRun(Feature feature, InputKind input, Views allViews, Slice slice, List<Stage> checks) {
    this.feature = feature;
    this.slice = slice;
    this.views =
        feature.sources().stream().map(source -> allViews.of(feature, source)).toArray(View[]::new);
    this.units = new Units(feature, slice);
    this.unfolding = feature.sequence() == null ? null : new Unfolding(feature, views, units);
    this.kernel = feature.definition().newKernel();
    Tail tail = feature.tail();
    this.stages =
        Stream.concat(tail.newStages(input).stream(), checks.stream()).toArray(Stage[]::new);
    this.bin = tail.binner() == null ? null : new Bin(tail.binner());
    this.defaultValue = tail.defaultValue(input);
    this.fill = Stages.fill(defaultValue.row());
    this.result = new Field(feature.type());
  }

  String name() {
    return feature.name();
  }

  Field result() {
    return result;
  }

  List<BadValue> badValues() {
    return units.badValues;
  }

  void run() {
    try {
      readInputs();
      computed.reset(ValueType.STRING);
      kernel.apply(units, computed);
      finish(computed);
    } catch (BufferFullException e) {
      if (slice.rows > 1) {
        throw e;
      }
      abandon(String.valueOf(e.getMessage()));
    }
    slice.charge(result.column());
  }

  private void readInputs() {
    units.reset();
    for (View view : views) {
      view.refresh();
    }
    if (unfolding != null) {
      unfolding.unfold(slice.rows);
      return;
    }
    for (int i = 0; i < views.length; i++) {
      units.inputs[i] = views[i].column;
      for (int index = 0; index < views[i].faults.size(); index++) {
        Fault fault = views[i].faults.get(index);
        units.blank.set(fault.unit);
        units.note(fault.unit, feature.sources().subList(i, i + 1), fault);
      }
    }
  }

  private void finish(Column values) {
    unbinned = values;
    for (Stage stage : stages) {
      unbinned = stage.apply(unbinned, units);
    }
    undefaulted = withoutBlanks(bin == null ? unbinned : bin.apply(unbinned, units));

    Column filled = fill.apply(undefaulted, units);
    if (unfolding == null) {
      result.show(filled, units.steps);
    } else {
      unfolding.fold(filled, result);
    }
    if (defaultValue.fault() != null) {
      rejectRowsWithoutValue("calls for the default, but " + defaultValue.fault());
    }
  }

  /** This looks at the final result, in which an empty sequence is one empty step. */
  private void rejectRowsWithoutValue(String reason) {
    for (int row = 0; row < slice.rows; row++) {
      for (int unit = result.firstUnit(row); unit < result.endUnit(row); unit++) {
        if (result.column().isEmpty(unit)) {
          units.note(row, feature.sources(), new Fault(unit, "", reason));
        }
      }
    }
  }

  private Column withoutBlanks(Column column) {
    if (units.blank.isEmpty()) {
      return column;
    }
    spared.resetToView(column);
    for (int unit = 0; unit < column.rows(); unit++) {
      spared.addRow(
          column.start(unit), units.blank.get(unit) ? column.start(unit) : column.end(unit));
    }
    return spared;
  }

  /** A single row that is too large for the buffers is a bad value. */
  private void abandon(String reason) {
    units.reset();
    units.steps.endRow(1);
    units.reject(0, "...", "is too large: the row " + reason);
    computed.reset(ValueType.STRING);
    if (feature.type().isMap()) {
      computed.pairWith(ValueType.STRING);
    }
    computed.endRow();
    finish(computed);
  }

  /** Adds the last batch to the feature's counts. */
  void record(FeatureStats stats) {
    int missing = 0;
    int values = 0;
    if (undefaulted.isOneToOne() && unbinned.isOneToOne()) {
      values = undefaulted.rows();
    } else {
      for (int unit = 0; unit < undefaulted.rows(); unit++) {
        missing += undefaulted.isEmpty(unit) ? 1 : 0;
        values += unbinned.count(unit);
      }
    }
    int gone = undefaulted.rows() - result.column().rows();
    stats.add(Count.UNITS, undefaulted.rows() - gone);
    stats.add(Count.MISSING, missing - gone);
    stats.add(Count.KEYS, units.keys);
    stats.add(Count.HITS, units.hits);
    stats.add(Count.TRUNCATED, unfolding == null ? 0 : unfolding.truncatedRows());
    if (unbinned.type() != ValueType.STRING) {
      stats.addNumbers(unbinned, undefaulted);
    }
    if (result.type().isStepped() || !result.type().isSingle()) {
      stats.addLengths(result, slice.rows);
    }
    stats.addVariety(result, slice.rows);
    recordBuckets(stats, values, missing - gone);
  }

  private void recordBuckets(FeatureStats stats, int values, long defaults) {
    Binner binner = feature.tail().binner();
    if (binner == null || bin == null) {
      return;
    }
    stats.addBuckets(result.column(), binner.buckets());
    if (binner.kind() == Binner.Kind.VOCABULARY) {
      stats.add(Count.WORDS, values);
      stats.add(Count.UNKNOWN_WORDS, bin.misses());
    } else {
      stats.add(Count.OUT_OF_RANGE, bin.misses() + defaults * defaultValue.misses());
    }
  }
}
