package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import java.io.IOException;
import org.apache.parquet.schema.PrimitiveType;

/** Decodes values in Parquet's plain encoding. Text is not copied, but borrowed from the page. */
final class PlainDecoder {
  private static final int CACHE_LINE = 64;

  private final PrimitiveType.PrimitiveTypeName type;
  private byte[] page = {};
  private int next;
  private int end;
  private int nextBit;

  /** The mean size of the texts that were read last. */
  private int bytesPerText;

  @SuppressWarnings("unused") // Storing the sum keeps the JIT from removing the loads.
  private int prefetched;

  PlainDecoder(PrimitiveType.PrimitiveTypeName type) {
    this.type = type;
  }

  /** Starts decoding a range of an array, which must have eight spare bytes after the range. */
  void reset(byte[] newPage, int from, int to) {
    page = newPage;
    next = from;
    end = to;
    nextBit = 0;
  }

  void read(int count, ValueBuffer into) throws IOException {
    switch (type) {
      case BINARY:
        readTexts(count, into);
        break;
      case BOOLEAN:
        require((nextBit + (long) count + 7) / Byte.SIZE);
        for (int i = 0; i < count; i++, nextBit++) {
          into.addLong((page[next + (nextBit >>> 3)] >>> (nextBit & 7)) & 1);
        }
        break;
      case INT32:
      case INT64:
        readIntegers(count, into);
        break;
      default:
        readFloats(count, into);
    }
  }

  private void readIntegers(int count, ValueBuffer into) throws IOException {
    int width = type == PrimitiveType.PrimitiveTypeName.INT32 ? Integer.BYTES : Long.BYTES;
    int from = take(count, width);
    int first = into.extend(count);
    long[] values = into.longs();
    for (int i = 0; i < count; i++) {
      long word = LittleEndian.getLong(page, from + i * width);
      values[first + i] = width == Long.BYTES ? word : (int) word;
    }
  }

  private void readFloats(int count, ValueBuffer into) throws IOException {
    int width = type == PrimitiveType.PrimitiveTypeName.FLOAT ? Float.BYTES : Double.BYTES;
    int from = take(count, width);
    int first = into.extend(count);
    double[] values = into.doubles();
    for (int i = 0; i < count; i++) {
      long word = LittleEndian.getLong(page, from + i * width);
      values[first + i] =
          width == Double.BYTES ? Double.longBitsToDouble(word) : Float.intBitsToFloat((int) word);
    }
  }

  private void readTexts(int count, ValueBuffer into) throws IOException {
    if (into.size() == 0) {
      into.resetToBorrow(page);
    }
    prefetch((int) Math.min(end - next, (long) count * bytesPerText));
    int first = next;
    for (int i = 0; i < count; i++) {
      int length = (int) LittleEndian.getLong(page, take(1, Integer.BYTES));
      int from = take(length, 1);
      into.addText(page, from, from + length);
    }
    bytesPerText = (next - first) / Math.max(1, count);
  }

  /**
   * Loads the next bytes of the page into the processor's cache. Each text's position depends on
   * the length of the one before, so reading the texts would wait for one cache miss after another.
   */
  private void prefetch(int bytes) {
    int sum = 0;
    for (int at = 0; at < bytes; at += CACHE_LINE) {
      sum += page[next + at];
    }
    prefetched = sum;
  }

  private int take(int count, int width) throws IOException {
    require((long) count * width);
    next += count * width;
    return next - count * width;
  }

  private void require(long bytes) throws IOException {
    if (bytes < 0 || bytes > end - next) {
      throw new IOException("a page is damaged: its values end too early");
    }
  }
}
