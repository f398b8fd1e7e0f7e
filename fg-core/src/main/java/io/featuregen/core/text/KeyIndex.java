package io.featuregen.core.text;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.hash.ValueKeys;
import java.util.Arrays;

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

  /**
   * One byte of each value's hash, so that eight values can be compared at a time. It is filled
   * only if rows share their values.
   */
  private byte[] tags = {};

  private boolean tagged;

  /** Starts on a new batch. */
  public void reset(ColumnBuffer haystack) {
    column = haystack;
    from = -1;
    ValueBuffer values = haystack.values();
    tagged = haystack.valueCount(0, haystack.rows()) > 2L * values.size();
    if (tagged) {
      tags =
          tags.length < values.size() + Long.BYTES
              ? new byte[2 * values.size() + Long.BYTES]
              : tags;
      for (int i = 0; i < values.size(); i++) {
        tags[i] = tagOf(values, i);
      }
    }
  }

  /** The index of the row's last value that equals the needle, or -1. */
  public int lastIndexOf(int row, ValueBuffer needles, int needle) {
    if (column.count(row) > SHORT_ROW && hasTableFor(row)) {
      return slots[slotOf(needles, needle)] - 1;
    }
    if (tagged) {
      return scanTags(row, needles, needle);
    }
    return needles.length(needle) < Long.BYTES
        ? scanForShort(row, needles, needle)
        : scan(row, needles, needle);
  }

  private int scanTags(int row, ValueBuffer needles, int needle) {
    long wanted = Swar.repeat(tagOf(needles, needle));
    int end = column.end(row);
    int found = -1;
    for (int first = column.start(row); first < end; first += Long.BYTES) {
      long hits = Swar.matches(LittleEndian.getLong(tags, first), wanted);
      for (; hits != 0; hits &= hits - 1) {
        int i = first + Swar.firstByte(hits);
        found = i < end && column.values().textEquals(i, needles, needle) ? i : found;
      }
    }
    return found;
  }

  private static byte tagOf(ValueBuffer text, int index) {
    return (byte) ((ValueKeys.of(text, index) * 0x9E3779B97F4A7C15L) >>> 56);
  }

  /**
   * Scans a row for a needle shorter than eight bytes. Each value is compared as one word, with no
   * branch on the outcome to mispredict.
   */
  private int scanForShort(int row, ValueBuffer needles, int needle) {
    int length = needles.length(needle);
    long bytes = needles.partialWord(needles.start(needle), length);
    ValueBuffer values = column.values();
    int found = -1;
    for (int i = column.start(row), end = column.end(row); i < end; i++) {
      long difference =
          (values.partialWord(values.start(i), length) ^ bytes) | (values.length(i) ^ length);
      found = Math.max(found, i | (int) (-difference >> 63));
    }
    return found;
  }

  /**
   * Scans a row for a needle of at least eight bytes. Comparing the last eight bytes first rules
   * out nearly all values, in a branch that is easy to predict.
   */
  private int scan(int row, ValueBuffer needles, int needle) {
    long tail = needles.word(needles.end(needle) - Long.BYTES);
    ValueBuffer values = column.values();
    for (int i = column.end(row) - 1, first = column.start(row); i >= first; i--) {
      if (values.word(Math.max(0, values.end(i) - Long.BYTES)) == tail
          && values.textEquals(i, needles, needle)) {
        return i;
      }
    }
    return -1;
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
