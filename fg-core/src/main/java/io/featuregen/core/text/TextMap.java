package io.featuregen.core.text;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.hash.StdHash;
import java.util.Arrays;

/**
 * A map from text to a long in a few flat arrays, sized for vocabularies of many millions. Once
 * filled, it can be read from any number of threads.
 */
public final class TextMap {
  private final ValueBuffer scratch = new ValueBuffer();
  private byte[] bytes = new byte[64];
  private int[] offsets = new int[9];
  private int[] hashes = new int[8];
  private long[] values = new long[8];
  private int size;

  /** The open-addressing hash table. A slot holds an entry's number plus one. */
  private int[] slots = new int[16];

  public int size() {
    return size;
  }

  /** The number of the entry for a text, or -1. */
  public int find(ValueBuffer text, int index) {
    return slots[slotOf(text, index, (int) StdHash.of(text, index))] - 1;
  }

  public byte[] keyBytes(int entry) {
    return Arrays.copyOfRange(bytes, offsets[entry], offsets[entry + 1]);
  }

  /** The total length of all keys in bytes. */
  public int textBytes() {
    return offsets[size];
  }

  public long value(int entry) {
    return values[entry];
  }

  /** Adds an entry, or replaces the value of the one that is there. */
  public void put(String key, long value) {
    scratch.reset(ValueType.STRING);
    scratch.addString(key);
    int entry = intern(scratch, 0);
    values[entry] = value;
  }

  /** The number of the entry for a text, which is added if it is new. Entries count up from 0. */
  public int intern(ValueBuffer text, int index) {
    if (size == values.length) {
      grow();
    }
    int hash = (int) StdHash.of(text, index);
    int slot = slotOf(text, index, hash);
    if (slots[slot] == 0) {
      int end = Math.addExact(offsets[size], text.length(index));
      if (end > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(end, end + end / 2));
      }
      System.arraycopy(text.bytes(), text.start(index), bytes, offsets[size], text.length(index));
      hashes[size] = hash;
      offsets[++size] = end;
      slots[slot] = size;
    }
    return slots[slot] - 1;
  }

  private int slotOf(ValueBuffer text, int index, int hash) {
    int mask = slots.length - 1;
    int length = text.length(index);
    int slot = hash & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      int entry = slots[slot] - 1;
      if (hashes[entry] == hash
          && offsets[entry + 1] - offsets[entry] == length
          && Bytes.equal(bytes, offsets[entry], text.bytes(), text.start(index), length)) {
        break;
      }
    }
    return slot;
  }

  private void grow() {
    values = Arrays.copyOf(values, 2 * size);
    hashes = Arrays.copyOf(hashes, 2 * size);
    offsets = Arrays.copyOf(offsets, 2 * size + 1);
    slots = new int[4 * size];
    int mask = slots.length - 1;
    for (int entry = 0; entry < size; entry++) {
      int slot = hashes[entry] & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = entry + 1;
    }
  }
}
