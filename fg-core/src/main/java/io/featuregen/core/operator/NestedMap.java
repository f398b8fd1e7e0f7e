package io.featuregen.core.operator;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Delimiter;

/** One row of a match feature's map, {@code cat^item:v,item:v|cat^item:v}, as flat entries. */
final class NestedMap {
  private static final Delimiter ITEMS = Delimiter.separator(",");

  /** A map with up to this many entries is searched linearly. A larger one gets a hash table. */
  private static final int SMALL_MAP = 64;

  final ValueBuffer categories = new ValueBuffer();
  final ValueBuffer items = new ValueBuffer();
  final ValueBuffer values = new ValueBuffer();

  private ColumnBuffer column = new ColumnBuffer();
  private int parsedStart;
  private int parsedEnd;

  /** A hash table of a large map, by open addressing. A slot holds an entry's index plus one. */
  private int[] slots = {};

  private int mask;

  /** Starts on a new batch: of texts, or of maps from category to {@code item:v,item:v}. */
  void reset(ColumnBuffer maps) {
    column = maps;
    parsedStart = -1;
  }

  /**
   * Parses a row's map, unless the row shares its values with the row parsed last, as the steps of
   * a sequence do.
   */
  void select(int row) {
    if (parsedStart == column.start(row) && parsedEnd == column.end(row)) {
      return;
    }
    parsedStart = column.start(row);
    parsedEnd = column.end(row);
    ValueBuffer outer = column.values();
    ValueBuffer inner = column.hasMapValues() ? column.mapValues() : outer;
    categories.resetToBorrow(outer);
    items.resetToBorrow(inner);
    values.resetToBorrow(inner);
    for (int i = parsedStart; i < parsedEnd; i++) {
      if (column.hasMapValues()) {
        addGroup(outer.start(i), outer.end(i), inner, inner.start(i), inner.end(i));
      } else {
        addGroups(outer, i);
      }
    }
    if (size() > SMALL_MAP) {
      index();
    }
  }

  /** Returns the index of the last entry with the given category and item, or -1. */
  int find(ValueBuffer categoryKeys, int category, ValueBuffer itemKeys, int item) {
    if (size() > SMALL_MAP) {
      return slots[slotOf(categoryKeys, category, itemKeys, item)] - 1;
    }
    int entry = size() - 1;
    while (entry >= 0 && !hasKey(entry, categoryKeys, category, itemKeys, item)) {
      entry--;
    }
    return entry;
  }

  int findInFirstGroup(ValueBuffer itemKeys, int item) {
    return size() == 0 ? -1 : find(categories, 0, itemKeys, item);
  }

  /**
   * Whether no later entry has this entry's category and item. If a category holds an item twice,
   * only the last entry counts.
   */
  boolean isLastOfItsKey(int entry) {
    return find(categories, entry, items, entry) == entry;
  }

  int size() {
    return values.size();
  }

  private void index() {
    mask = 4 * Integer.highestOneBit(size()) - 1;
    slots = Terms.cleared(slots, mask + 1, 0);
    for (int entry = 0; entry < size(); entry++) {
      slots[slotOf(categories, entry, items, entry)] = entry + 1;
    }
  }

  private int slotOf(ValueBuffer categoryKeys, int category, ValueBuffer itemKeys, int item) {
    int slot = (int) (31 * StdHash.of(categoryKeys, category) + StdHash.of(itemKeys, item)) & mask;
    while (slots[slot] != 0 && !hasKey(slots[slot] - 1, categoryKeys, category, itemKeys, item)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean hasKey(
      int entry, ValueBuffer categoryKeys, int category, ValueBuffer itemKeys, int item) {
    return items.textEquals(entry, itemKeys, item)
        && categories.textEquals(entry, categoryKeys, category);
  }

  private void addGroups(ValueBuffer text, int index) {
    for (int from = text.start(index); from < text.end(index); ) {
      int to = Bytes.indexOf(text.bytes(), from, text.end(index), '|');
      int caret = Bytes.indexOf(text.bytes(), from, to, '^');
      addGroup(from, caret, text, caret + 1, to);
      from = to + 1;
    }
  }

  private void addGroup(int nameStart, int nameEnd, ValueBuffer text, int start, int end) {
    byte[] bytes = text.bytes();
    for (int from = start; from < end; ) {
      int to = ITEMS.find(text, from, end);
      int colon = Bytes.indexOf(bytes, from, to, ':');
      if (Bytes.trimStart(bytes, colon + 1, to) < to) {
        addTrimmed(categories, nameStart, nameEnd);
        addTrimmed(items, from, colon);
        addTrimmed(values, colon + 1, to);
      }
      from = to + 1;
    }
  }

  private static void addTrimmed(ValueBuffer target, int from, int to) {
    int start = Bytes.trimStart(target.bytes(), from, to);
    target.addRange(start, Bytes.trimEnd(target.bytes(), start, to));
  }
}
