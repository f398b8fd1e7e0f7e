package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.hash.ValueKeys;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;

/**
 * The dictionary of a column chunk that is being written. A number or a short text is its own key
 * in the hash table, so that finding it compares no bytes. The key of a longer text is its hash.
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
   * The key of each entry, at its id plus one. The unused first element lets an empty slot be read
   * like any other.
   */
  private long[] entryKeys = new long[17];

  /** The hash table, with open addressing. A slot holds an id plus one. */
  private int[] slots = new int[64];

  private int shift = Long.SIZE - 6;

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
      long difference = entryKeys[slots[slot]] ^ keys[i];
      ids[at + i] = (slots[slot] - 1) | (int) ((difference | -difference) >> 63);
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
    for (int slot = slotOf(key); ; slot = (slot + 1) & mask) {
      int id = slots[slot] - 1;
      if (id < 0) {
        return add(slot, key, values, index);
      }
      if (entryKeys[id + 1] == key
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
    entryKeys[size] = key;
    slots[slot] = size;
    if (size == offsets.length - 1) {
      grow();
    }
    return size - 1;
  }

  private int slotOf(long key) {
    return (int) (((key ^ (key >>> 32)) * 0x9E3779B97F4A7C15L) >>> shift);
  }

  private void grow() {
    int doublings = size < SMALL ? 2 : 1;
    offsets = Arrays.copyOf(offsets, (size << doublings) + 1);
    entryKeys = Arrays.copyOf(entryKeys, offsets.length);
    slots = new int[slots.length << doublings];
    shift -= doublings;
    for (int entry = 1; entry <= size; entry++) {
      int slot = slotOf(entryKeys[entry]);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = entry;
    }
  }
}
