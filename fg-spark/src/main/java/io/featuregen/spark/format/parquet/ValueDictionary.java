package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.hash.ValueKeys;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;

/**
 * The dictionary of a column chunk that is being written. A number or a short text is its own key
 * in the hash table, so that a lookup touches one cache line. The key of a longer text is its hash.
 */
final class ValueDictionary {
  /** How many values are looked up together. */
  private static final int GROUP = 256;

  /** Up to this many entries the table grows fourfold, and then twofold. */
  private static final int SMALL = 1 << 12;

  private final int width;
  private final ValueBounds bounds;

  /** The entries in plain encoding, which is the dictionary page. */
  private final PageBytes entries = new PageBytes();

  private int[] offsets = new int[17];
  private int size;
  private final long[] keys = new long[GROUP];

  /**
   * The hash table, with open addressing. Each slot is two longs: a key, and then its id plus one.
   */
  private long[] slots = new long[2 * 32];

  private int shift = Long.SIZE - 5;

  /**
   * Creates an empty dictionary. {@code width} is the size of one number in bytes, and each new
   * entry is added to {@code bounds}.
   */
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
   * Looks up a range of values, adds the new ones to the dictionary, and writes their ids into
   * {@code ids} from index {@code at} on.
   */
  void intern(ValueBuffer values, int from, int to, int[] ids, int at) {
    for (int first = from; first < to; first += GROUP) {
      int count = Math.min(GROUP, to - first);
      ValueKeys.of(values, first, first + count, keys);
      guess(count, ids, at + first - from);
      settle(values, first, count, ids, at + first - from);
    }
  }

  /** The id of one value, which is added if it is new. */
  int intern(ValueBuffer values, int index) {
    return intern(ValueKeys.of(values, index), values, index);
  }

  /** The size of an entry in plain encoding. */
  int plainBytes(int id) {
    return offsets[id + 1] - offsets[id];
  }

  /** Adds an entry to a page in plain encoding. */
  void putPlain(int id, PageBytes page) {
    page.put(entries.array(), offsets[id], offsets[id + 1]);
  }

  /** The dictionary page as it stands. Later entries do not change it. */
  BytesInput page() {
    return entries.content();
  }

  /**
   * Looks for each key in its first slot only, without a branch, so that the cache misses overlap.
   * Writes the id found, or -1 if the key is not in that slot.
   */
  private void guess(int count, int[] ids, int at) {
    for (int i = 0; i < count; i++) {
      int slot = slotOf(keys[i]);
      long difference = slots[slot] ^ keys[i];
      ids[at + i] = ((int) slots[slot + 1] - 1) | (int) ((difference | -difference) >> 63);
    }
  }

  private void settle(ValueBuffer values, int first, int count, int[] ids, int at) {
    long hashed = values.type() == ValueType.STRING ? Long.MIN_VALUE : 0;
    for (int i = 0; i < count; i++) {
      int id = ids[at + i];
      if (id < 0 || ((keys[i] & hashed) != 0 && !isText(id, values, first + i))) {
        ids[at + i] = intern(keys[i], values, first + i);
      }
    }
  }

  private int intern(long key, ValueBuffer values, int index) {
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

  private boolean isText(int id, ValueBuffer text, int index) {
    int start = offsets[id] + Integer.BYTES;
    int length = text.length(index);
    if (offsets[id + 1] - start != length) {
      return false;
    }
    byte[] bytes = entries.array();
    long difference =
        LittleEndian.getLong(bytes, start + length - Long.BYTES)
            ^ text.word(text.end(index) - Long.BYTES);
    for (int at = 0; at + Long.BYTES < length; at += Long.BYTES) {
      difference |= LittleEndian.getLong(bytes, start + at) ^ text.word(text.start(index) + at);
    }
    return difference == 0;
  }

  private int add(int slot, long key, ValueBuffer values, int index) {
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
    int doublings = size < SMALL ? 2 : 1;
    offsets = Arrays.copyOf(offsets, (size << doublings) + 1);
    slots = new long[old.length << doublings];
    shift -= doublings;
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
