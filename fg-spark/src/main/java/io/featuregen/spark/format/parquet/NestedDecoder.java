package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.Values;
import java.io.IOException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A column of arrays or maps, or of arrays of these. Null elements keep their step, and null map
 * values are dropped.
 */
final class NestedDecoder implements VectorDecoder {
  private final LeafReader leaf;
  private final @Nullable LeafReader keys;
  private final ValueVector vector;
  private final boolean stepped;

  /** The definition levels from which there is a step, and an entry of a map. */
  private final int stepLevel;

  private final int entryLevel;

  /** The entries of the batch's maps that have no value. */
  private final BitSet nullEntries = new BitSet();

  private int nullCount;
  private int rowsBegun;
  private int values;

  /** Where the values of the open row or step begin; -1 if none is open. */
  private int unitStart;

  /** {@code leaf} holds the elements, or the values of a map. */
  NestedDecoder(
      LeafReader leaf,
      @Nullable LeafReader keys,
      ValueVector vector,
      int stepLevel,
      int entryLevel) {
    this.leaf = leaf;
    this.keys = keys;
    this.vector = vector;
    this.stepped = vector.type().isStepped();
    this.stepLevel = stepped ? stepLevel : 0;
    this.entryLevel = keys == null ? leaf.maxDefinition : entryLevel;
  }

  @Override
  public void decode(int rows) throws IOException {
    vector.reset();
    nullEntries.clear();
    nullCount = 0;
    rowsBegun = 0;
    values = 0;
    unitStart = -1;
    Values target = keys == null ? vector.column().values() : vector.column().paired();
    leaf.requireMore();
    if (leaf.repetitions[leaf.at] != 0) {
      throw new IOException("a column is damaged: it starts within a row");
    }
    boolean complete = false;
    while (!complete && leaf.fill()) {
      complete = walkLevels(rows);
      leaf.takeValues(values - target.size(), target);
    }
    if (!complete) {
      endUnit();
      endRow();
    }
    if (rowsBegun != rows) {
      leaf.requireMore();
    }
    if (keys != null) {
      readKeys(keys);
    }
  }

  @Override
  public ValueVector vector() {
    return vector;
  }

  /**
   * Takes the entries of the window, up to the first of the next batch. Returns whether it met
   * that.
   */
  private boolean walkLevels(int rows) {
    int[] repetitions = leaf.repetitions;
    int[] definitions = leaf.definitions;
    int unitRepetition = stepped ? 1 : 0;
    int maxDefinition = leaf.maxDefinition;
    for (int i = leaf.at; i < leaf.end; i++) {
      if (repetitions[i] <= unitRepetition && !beginUnit(repetitions[i], definitions[i], rows)) {
        leaf.at = i;
        return true;
      }
      if (definitions[i] == maxDefinition) {
        values++;
      } else if (definitions[i] >= entryLevel) {
        nullEntries.set(values + nullCount++);
      }
    }
    leaf.at = leaf.end;
    return false;
  }

  /** False if the entry begins a row beyond the batch. */
  private boolean beginUnit(int repetition, int definition, int rows) {
    endUnit();
    if (repetition == 0) {
      endRow();
      if (rowsBegun == rows) {
        return false;
      }
      rowsBegun++;
    }
    unitStart = definition >= stepLevel ? values : -1;
    return true;
  }

  private void endUnit() {
    if (unitStart >= 0) {
      vector.column().addRow(unitStart, values);
    }
  }

  private void endRow() {
    if (stepped && rowsBegun > 0) {
      vector.endSequence();
    }
  }

  private void readKeys(LeafReader keyLeaf) throws IOException {
    Values target = vector.column().values();
    if (nullCount == 0) {
      keyLeaf.readValues(values, target);
      return;
    }
    Values all = vector.scratch().column().values();
    keyLeaf.readValues(values + nullCount, all);
    target.resetToBorrow(all);
    for (int i = nullEntries.nextClearBit(0); i < all.size(); i = nullEntries.nextClearBit(i + 1)) {
      target.add(all, i);
    }
  }
}
