package io.featuregen.core.text;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.hash.ValueKeys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds text among the values of one row. Short rows are scanned; a long row that is searched again
 * and again gets a hash table, so that no pair of lists takes quadratic time.
 */
public final class KeyIndex {
  private static final int SHORT_ROW = 32;
  private static final int SCANS_BEFORE_TABLE = 4;

  private ColumnBuffer column = new ColumnBuffer();
  private int from;
  private int to;
  private int scans;

  /** The open-addressing hash table of a long row. A slot holds a value's index plus one. */
  private int[] slots = {};

  private int mask;

  /** One byte of each value's hash, so that a scan compares eight values at a time. */
  private byte[] tags = {};

  // The buffer that the tags describe, and its version at that time.
  private @Nullable ValueBuffer tagged;
  private long taggedVersion;

  /**
   * How many tags a scan compares at once. The number is the same for all rows of a batch, so the
   * processor predicts the loop.
   */
  private int window;

  /** Starts on a new batch. */
  public void reset(ColumnBuffer haystack) {
    column = haystack;
    from = -1;
    window = Math.max(1, Math.min(SHORT_ROW, haystack.longestRow()));
    ValueBuffer values = haystack.values();
    if (!values.equals(tagged) || values.version() != taggedVersion) {
      tags =
          tags.length < values.size() + SHORT_ROW
              ? new byte[values.size() * 3 / 2 + SHORT_ROW]
              : tags;
      for (int i = 0; i < values.size(); i++) {
        tags[i] = tagOf(values, i);
      }
      tagged = values;
      taggedVersion = values.version();
    }
  }

  /** The index of the row's last value that equals the needle, or -1. */
  public int lastIndexOf(int row, ValueBuffer needles, int needle) {
    if (column.count(row) > SHORT_ROW && hasTableFor(row)) {
      return slots[slotOf(needles, needle)] - 1;
    }
    long wanted = Swar.repeat(tagOf(needles, needle));
    int start = column.start(row);
    int end = column.end(row);
    do {
      int first = Math.max(start, end - window);
      for (long hits = matchingTags(first, end, wanted);
          hits != 0;
          hits ^= Long.highestOneBit(hits)) {
        int index = first + Long.SIZE - 1 - Long.numberOfLeadingZeros(hits);
        if (column.values().textEquals(index, needles, needle)) {
          return index;
        }
      }
      end = first;
    } while (end > start);
    return -1;
  }

  /**
   * Returns a bit for each value from {@code first} up to {@code end}, set if the value has the
   * wanted tag.
   */
  private long matchingTags(int first, int end, long wanted) {
    long bits = 0;
    for (int offset = 0; offset < window; offset += Long.BYTES) {
      bits |=
          Swar.toBits(Swar.matches(LittleEndian.getLong(tags, first + offset), wanted)) << offset;
    }
    return bits & ((1L << (end - first)) - 1);
  }

  private static byte tagOf(ValueBuffer text, int index) {
    return (byte) ((ValueKeys.of(text, index) * 0x9E3779B97F4A7C15L) >>> 56);
  }

  private boolean hasTableFor(int row) {
    if (from != column.start(row) || to != column.end(row)) {
      from = column.start(row);
      to = column.end(row);
      scans = 0;
    }
    if (scans <= SCANS_BEFORE_TABLE && scans++ == SCANS_BEFORE_TABLE) {
      buildTable();
    }
    return scans > SCANS_BEFORE_TABLE;
  }

  private void buildTable() {
    int size = Integer.highestOneBit(to - from) * 4;
    if (slots.length < size) {
      slots = new int[size];
    }
    Arrays.fill(slots, 0, size, 0);
    mask = size - 1;
    for (int i = from; i < to; i++) {
      slots[slotOf(column.values(), i)] = i + 1;
    }
  }

  private int slotOf(ValueBuffer text, int index) {
    int slot = (int) StdHash.of(text, index) & mask;
    while (slots[slot] != 0 && !column.values().textEquals(slots[slot] - 1, text, index)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
