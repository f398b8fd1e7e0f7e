package io.featuregen.core.plan;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Steps;
import io.featuregen.core.graph.Feature;
import io.featuregen.core.graph.Source;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.text.StdHash;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The batch as one feature's kernel and tail see it. A unit is a row, or in a sequence a step; this
 * class keeps what happens to each: rejected, blank or dropped.
 */
final class Units implements Batch {
  private final Feature feature;
  private final Slice slice;
  private final boolean stepped;
  private final BitSet badRows = new BitSet();

  final Column[] inputs;
  final Steps steps = new Steps();

  /** The units that get the default, whatever the kernel makes of them. */
  final BitSet blank = new BitSet();

  final BitSet dropped = new BitSet();

  /** The first bad value of each row. */
  final List<BadValue> badValues = new ArrayList<>();

  int keys;
  int hits;

  Units(Feature feature, Slice slice) {
    this.feature = feature;
    this.slice = slice;
    this.stepped = feature.sequence() != null;
    this.inputs = new Column[feature.sources().size()];
  }

  void reset() {
    steps.reset();
    blank.clear();
    dropped.clear();
    badRows.clear();
    badValues.clear();
    keys = 0;
    hits = 0;
  }

  @Override
  public int rows() {
    return stepped ? steps.start(slice.rows) : slice.rows;
  }

  @Override
  public Column input(int index) {
    return inputs[index];
  }

  @Override
  public void reject(int unit, String value, String reason) {
    if (!blank.get(unit)) {
      blank.set(unit);
      note(rowOf(unit), feature.sources(), new Fault(unit, value, reason));
    }
  }

  /** Records a bad value. The caller blanks the units that it spoils. */
  void note(int row, List<Source> origins, Fault fault) {
    if (!badRows.get(row)) {
      badRows.set(row);
      String origin =
          origins.isEmpty()
              ? "its result"
              : origins.stream().map(Source::describe).distinct().collect(joining(" or "));
      badValues.add(new BadValue(row, feature.name(), origin, fault));
    }
  }

  @Override
  public long position(int unit) {
    int row = rowOf(unit);
    return StdHash.mix(slice.firstPosition + row) + (stepped ? unit - steps.start(row) : 0);
  }

  @Override
  public void dropStep(int unit) {
    if (stepped && !blank.get(unit)) {
      dropped.set(unit);
    }
  }

  @Override
  public void countLookups(int moreKeys, int moreHits) {
    keys += moreKeys;
    hits += moreHits;
  }

  private int rowOf(int unit) {
    return stepped ? steps.rowOf(unit) : unit;
  }
}
