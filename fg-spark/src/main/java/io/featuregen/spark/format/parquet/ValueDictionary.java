package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.hash.StdHash;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;

/**
 * The dictionary of a column chunk that is being written. A number or a short text is its own key
 * in the table, so that a lookup touches one cache line; a longer text goes by its hash.
 */
final class ValueDictionary {
  private static final long LONG_TEXT = Long.MIN_VALUE;

  private final int width;
  private final ValueBounds bounds;

  /** The entries in plain encoding, which is the dictionary page. */
  private final PageBytes entries = new PageBytes();

  private int[] offsets = new int[17];
  private int size;

  /** Open addressing. Each slot is a key, and then its id plus one. */
  private long[] slots = new long[2 * 32];

  private int shift = Long.SIZE - 5;

  /** New entries are added to {@code bounds}. */
  ValueDictionary(int width, ValueBounds bounds) {
    this.width = width;
    this.bounds = bounds;
  }

  int size() {
    return size;
  }

  int bytes() {
    return entries.size();
  }

  /**
   * Looks up some values, adding those that are new, and puts their ids into an array from {@code
   * at}.
   */
  void intern(Values values, int from, int to, int[] ids, int at) {
    if (values.type() == ValueType.STRING) {
      for (int i = from; i < to; i++) {
        ids[at + i - from] = intern(keyOf(values, i), values, i);
      }
      return;
    }
    // First a look at each number's own slot, without a branch, so that the cache misses overlap.
    boolean integers = values.type().isInteger();
    for (int i = from; i < to; i++) {
      long key = keyOf(values, i, integers);
      int slot = slotOf(key);
      long difference = slots[slot] ^ key;
      ids[at + i - from] = ((int) slots[slot + 1] - 1) | (int) ((difference | -difference) >> 63);
    }
    for (int i = from; i < to; i++) {
      if (ids[at + i - from] < 0) {
        ids[at + i - from] = intern(keyOf(values, i, integers), values, i);
      }
    }
  }

  /** Adds an entry to a page in plain encoding. */
  void putPlain(int id, PageBytes page) {
    page.put(entries.array(), offsets[id], offsets[id + 1]);
  }

  /** The dictionary page as it stands. Later entries do not change it. */
  BytesInput page() {
    return entries.content();
  }

  private static long keyOf(Values text, int index) {
    int length = text.length(index);
    return length < Long.BYTES
        ? text.partialWord(text.start(index), length) | (long) length << 56
        : StdHash.of(text, index) | LONG_TEXT;
  }

  private static long keyOf(Values numbers, int index, boolean integers) {
    return integers ? numbers.longAt(index) : Double.doubleToRawLongBits(numbers.doubleAt(index));
  }

  private int intern(long key, Values values, int index) {
    int mask = slots.length - 1;
    for (int slot = slotOf(key); ; slot = (slot + 2) & mask) {
      int id = (int) slots[slot + 1] - 1;
      if (id < 0) {
        return add(slot, key, values, index);
      }
      if (slots[slot] == key
          && (key >= 0 || values.type() != ValueType.STRING || isText(id, values, index))) {
        return id;
      }
    }
  }

  private boolean isText(int id, Values text, int index) {
    int start = offsets[id] + Integer.BYTES;
    int length = text.length(index);
    if (offsets[id + 1] - start != length) {
      return false;
    }
    ByteBuffer words = entries.withRoom(0);
    long difference =
        words.getLong(start + length - Long.BYTES) ^ text.word(text.end(index) - Long.BYTES);
    for (int at = 0; at + Long.BYTES < length; at += Long.BYTES) {
      difference |= words.getLong(start + at) ^ text.word(text.start(index) + at);
    }
    return difference == 0;
  }

  private int add(int slot, long key, Values values, int index) {
    entries.putPlain(values, index, index + 1, width);
    bounds.add(values, index, index + 1);
    offsets[++size] = entries.size();
    slots[slot] = key;
    slots[slot + 1] = size;
    if (size == offsets.length - 1) {
      grow();
    }
    return size - 1;
  }

  private int slotOf(long key) {
    return 2 * (int) (((key ^ (key >>> 32)) * 0x9E3779B97F4A7C15L) >>> shift);
  }

  private void grow() {
    long[] old = slots;
    offsets = Arrays.copyOf(offsets, 2 * size + 1);
    slots = new long[2 * old.length];
    shift--;
    for (int from = 0; from < old.length; from += 2) {
      if (old[from + 1] != 0) {
        int slot = slotOf(old[from]);
        while (slots[slot + 1] != 0) {
          slot = (slot + 2) & (slots.length - 1);
        }
        slots[slot] = old[from];
        slots[slot + 1] = old[from + 1];
      }
    }
  }
}
