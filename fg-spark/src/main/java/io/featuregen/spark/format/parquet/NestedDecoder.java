package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueVector;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a column of arrays or maps, or of arrays of either. A null in the outer array keeps its
 * step of the sequence, and map entries with a null value are dropped.
 */
final class NestedDecoder implements VectorDecoder {
  private final LeafReader leaf;
  private final @Nullable LeafReader keys;
  private final ValueVector vector;
  private final boolean stepped;

  /**
   * The lowest definition level at which a step of the sequence exists. {@link #entryLevel} is the
   * lowest at which a map entry exists.
   */
  private final int stepLevel;

  private final int entryLevel;

  /** The indexes, among all map entries of the batch, of the entries whose value is null. */
  private final BitSet nullEntries = new BitSet();

  private int nullCount;
  private int values;

  // Where each row of the batch begins: an index of the steps for a sequence, and else of the
  // values.
  private int[] rowOffsets = {};
  private int rowsBegun;

  // Where each step begins among the values.
  private int[] stepOffsets = {};
  private int steps;

  /**
   * Creates a decoder. {@code leaf} reads the array's elements or the map's values, and {@code
   * keys} is null unless the column has maps.
   */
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
    this.stepLevel = stepLevel;
    this.entryLevel = entryLevel;
  }

  @Override
  public void decode(int rows) throws IOException {
    vector.reset();
    nullEntries.clear();
    nullCount = 0;
    rowsBegun = 0;
    values = 0;
    steps = 0;
    rowOffsets = rowOffsets.length <= rows ? new int[rows + 1] : rowOffsets;
    ValueBuffer target = keys == null ? vector.column().values() : vector.column().mapValues();
    leaf.requireMore();
    if (leaf.repetitions[leaf.at] != 0) {
      throw new IOException("a column is damaged: it starts within a row");
    }
    boolean complete = false;
    while (!complete && leaf.fill()) {
      int from = leaf.at;
      int firstEntry = values + nullCount;
      complete = stepped ? walkSteps(rows) : walkRows(rows);
      if (keys != null) {
        markNullEntries(from, firstEntry);
      }
      leaf.takeValues(values - target.size(), target);
    }
    if (rowsBegun != rows) {
      leaf.requireMore();
    }
    endRows(rows);
    if (keys != null) {
      readKeys(keys);
    }
  }

  @Override
  public ValueVector vector() {
    return vector;
  }

  /**
   * Consumes the window's entries up to the first entry of the next batch, and returns whether it
   * reached that entry. Short lists would mispredict a branch, so every entry writes the offset of
   * the next row.
   */
  private boolean walkRows(int rows) {
    int[] repetitions = leaf.repetitions;
    int[] definitions = leaf.definitions;
    int maxDefinition = leaf.maxDefinition;
    int begun = rowsBegun;
    int count = values;
    int i = leaf.at;
    for (; i < leaf.end; i++) {
      int next = begun + isEqual(repetitions[i], 0);
      if (next > rows) {
        break;
      }
      rowOffsets[begun] = count;
      begun = next;
      count += isEqual(definitions[i], maxDefinition);
    }
    rowsBegun = begun;
    values = count;
    leaf.at = i;
    return i < leaf.end;
  }

  /**
   * For a column of sequences, consumes the window's entries up to the first entry of the next
   * batch, and records where rows and steps begin. Returns whether it reached that entry.
   */
  private boolean walkSteps(int rows) {
    if (stepOffsets.length <= steps + LeafReader.WINDOW) {
      stepOffsets = Arrays.copyOf(stepOffsets, 2 * (steps + LeafReader.WINDOW));
    }
    for (; leaf.at < leaf.end; leaf.at++) {
      int repetition = leaf.repetitions[leaf.at];
      int definition = leaf.definitions[leaf.at];
      if (repetition == 0) {
        if (rowsBegun == rows) {
          return true;
        }
        rowOffsets[rowsBegun++] = steps;
      }
      if (repetition <= 1 && definition >= stepLevel) {
        stepOffsets[steps++] = values;
      }
      values += isEqual(definition, leaf.maxDefinition);
    }
    return false;
  }

  /** Records which of the map entries that were just consumed have a null value. */
  private void markNullEntries(int from, int firstEntry) {
    int entry = firstEntry;
    for (int i = from; i < leaf.at; i++) {
      int definition = leaf.definitions[i];
      int isEntry = (entryLevel - 1 - definition) >>> 31;
      if (isEntry != isEqual(definition, leaf.maxDefinition)) {
        nullEntries.set(entry);
        nullCount++;
      }
      entry += isEntry;
    }
  }

  private void endRows(int rows) {
    if (!stepped) {
      rowOffsets[rows] = values;
      vector.column().addRows(rowOffsets, rows);
      return;
    }
    rowOffsets[rows] = steps;
    stepOffsets[steps] = values;
    vector.column().addRows(stepOffsets, steps);
    for (int row = 0; row < rows; row++) {
      vector.steps().endRow(rowOffsets[row + 1]);
    }
  }

  /** Returns 1 if two levels are equal and else 0, without a branch. */
  private static int isEqual(int level, int other) {
    return ((level ^ other) - 1) >>> 31;
  }

  private void readKeys(LeafReader keyLeaf) throws IOException {
    ValueBuffer target = vector.column().values();
    if (nullCount == 0) {
      keyLeaf.readValues(values, target);
      return;
    }
    ValueBuffer all = vector.scratch().column().values();
    keyLeaf.readValues(values + nullCount, all);
    target.resetToBorrow(all);
    for (int i = nullEntries.nextClearBit(0); i < all.size(); i = nullEntries.nextClearBit(i + 1)) {
      target.add(all, i);
    }
  }
}
