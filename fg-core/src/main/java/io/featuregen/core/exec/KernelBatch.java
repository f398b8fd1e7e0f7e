package io.featuregen.core.exec;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ListOffsets;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.ResolvedInput;
import io.featuregen.core.plugin.Batch;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The batch as one feature's kernel and tail see it. A unit is a row, or in a sequence a step; this
 * class keeps what happens to each: rejected, blank or dropped.
 */
final class KernelBatch implements Batch {
  private final Feature feature;
  private final RowRange range;
  private final boolean stepped;

  final Column[] inputs;
  final ListOffsets steps = new ListOffsets();

  /** The units that get the default, whatever the kernel makes of them. */
  final BitSet blank = new BitSet();

  final BitSet dropped = new BitSet();

  /** The first bad value of each row. */
  final Map<Integer, BadValue> badValues = new HashMap<>();

  final UnitCounts keys = new UnitCounts();
  final UnitCounts hits = new UnitCounts();
  final UnitCounts misses = new UnitCounts();
  private int entries;

  KernelBatch(Feature feature, RowRange range) {
    this.feature = feature;
    this.range = range;
    this.stepped = feature.sequence() != null;
    this.inputs = new Column[feature.inputs().size()];
  }

  /** Starts on so many rows, which are the entries of the feature's encoding. */
  void reset(int newEntries) {
    entries = newEntries;
    steps.reset();
    blank.clear();
    dropped.clear();

    badValues.clear();
    keys.reset();
    hits.reset();
    misses.reset();
  }

  @Override
  public int rows() {
    return firstUnit(entries);
  }

  int firstUnit(int entry) {
    return stepped ? steps.start(entry) : entry;
  }

  @Override
  public Column input(int index) {
    return inputs[index];
  }

  @Override
  public void reject(int unit, String value, String reason) {
    if (!blank.get(unit)) {
      blank.set(unit);
      note(rowOf(unit), feature.inputs(), new RejectedValue(unit, value, reason));
    }
  }

  /** Records a bad value. The caller blanks the units that it spoils. */
  void note(int row, List<ResolvedInput> origins, RejectedValue error) {
    if (!badValues.containsKey(row)) {
      String origin =
          origins.isEmpty()
              ? "its result"
              : origins.stream().map(ResolvedInput::describe).distinct().collect(joining(" or "));
      badValues.put(row, new BadValue(row, feature.name(), origin, error));
    }
  }

  @Override
  public long position(int unit) {
    int row = rowOf(unit);
    return StdHash.mix(range.firstPosition + row) + (stepped ? unit - steps.start(row) : 0);
  }

  @Override
  public void dropStep(int unit) {
    if (stepped && !blank.get(unit)) {
      dropped.set(unit);
    }
  }

  @Override
  public void countLookups(int unit, int moreKeys, int moreHits) {
    keys.add(unit, moreKeys);
    hits.add(unit, moreHits);
  }

  @Override
  public void countMiss(int unit) {
    misses.add(unit, 1);
  }

  private int rowOf(int unit) {
    return stepped ? steps.rowOf(unit) : unit;
  }
}
