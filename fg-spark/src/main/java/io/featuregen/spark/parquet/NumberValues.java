package io.featuregen.spark.parquet;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.parquet.column.statistics.Statistics;

/** Numbers of any type, each held as the bits that Parquet stores. */
final class NumberValues implements PageValues {
  private final ValueType type;
  private final int width;
  private long[] bits = new long[64];
  private int count;

  private long[] entries = new long[8];
  private int size;

  /** Open addressing; a slot holds an entry's id plus one. */
  private int[] slots = new int[32];

  NumberValues(ValueType type) {
    this.type = type;
    this.width = type == ValueType.INT32 || type == ValueType.FLOAT ? Integer.BYTES : Long.BYTES;
  }

  @Override
  public void add(Values source, int from, int to) {
    if (count + to - from > bits.length) {
      bits = Arrays.copyOf(bits, Math.max(count + to - from, count + count / 2));
    }
    for (int i = from; i < to; i++) {
      if (type == ValueType.FLOAT) {
        bits[count++] = Float.floatToRawIntBits((float) source.doubleAt(i));
      } else {
        bits[count++] =
            type == ValueType.DOUBLE
                ? Double.doubleToRawLongBits(source.doubleAt(i))
                : source.longAt(i);
      }
    }
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public int plainBytes() {
    return count * width;
  }

  @Override
  public void putPlain(PageBytes page) {
    put(bits, count, page);
  }

  /** Features hold no NaN, so the order of their bits is all that it takes. */
  @Override
  public void updateStatistics(Statistics<?> statistics) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      min = Math.min(min, ordered(bits[i]));
      max = Math.max(max, ordered(bits[i]));
    }
    if (count > 0) {
      update(statistics, ordered(min));
      update(statistics, ordered(max));
    }
  }

  @Override
  public void lookUp(int from, int to, int[] ids) {
    for (int i = from; i < to; i++) {
      int slot = slotOf(bits[i]);
      if (slots[slot] == 0) {
        entries[size++] = bits[i];
        slots[slot] = size;
      }
      ids[i] = slots[slot] - 1;
      if (size == entries.length) {
        grow();
      }
    }
  }

  @Override
  public int dictionarySize() {
    return size;
  }

  @Override
  public int dictionaryBytes() {
    return size * width;
  }

  @Override
  public void putDictionary(PageBytes page, int used) {
    put(entries, used, page);
  }

  @Override
  public void clearPage() {
    count = 0;
  }

  @Override
  public void clearDictionary() {
    entries = new long[8];
    slots = new int[32];
    size = 0;
  }

  /** Maps a float's bits to a long of the same order, and back. */
  private long ordered(long value) {
    return type.isInteger()
        ? value
        : value ^ ((value >> 63) & (type == ValueType.FLOAT ? Integer.MAX_VALUE : Long.MAX_VALUE));
  }

  private void update(Statistics<?> statistics, long value) {
    if (type == ValueType.INT32) {
      statistics.updateStats((int) value);
    } else if (type == ValueType.INT64) {
      statistics.updateStats(value);
    } else if (type == ValueType.FLOAT) {
      statistics.updateStats(Float.intBitsToFloat((int) value));
    } else {
      statistics.updateStats(Double.longBitsToDouble(value));
    }
  }

  private void put(long[] values, int length, PageBytes page) {
    ByteBuffer buffer = page.withRoom(length * width);
    for (int i = 0; i < length; i++) {
      if (width == Long.BYTES) {
        buffer.putLong(values[i]);
      } else {
        buffer.putInt((int) values[i]);
      }
    }
  }

  private int slotOf(long value) {
    int mask = slots.length - 1;
    int slot = (int) ((value * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] != 0 && entries[slots[slot] - 1] != value) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    entries = Arrays.copyOf(entries, 2 * size);
    slots = new int[4 * size];
    for (int id = 0; id < size; id++) {
      slots[slotOf(entries[id])] = id + 1;
    }
  }
}
