package io.featuregen.core.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.annotation.Internal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A growing list of values of one type. Integers are held as longs, floats as the doubles that
 * equal them, and text as ranges of UTF-8 bytes.
 *
 * <p>For speed, accessors check neither the index nor the type.
 */
@Internal
public final class ValueBuffer {
  /** Spare bytes behind all text, so that {@link #word} can start at any byte of it. */
  public static final int PADDING = Long.BYTES;

  // A plan of a thousand features has about 40,000 buffers in each task. They share their empty
  // arrays, which the garbage collector would otherwise have to trace.
  static final int[] NO_INTS = {};
  private static final long[] NO_LONGS = {};
  private static final double[] NO_DOUBLES = {};

  private final BufferLimits limits;
  private ValueType type = ValueType.STRING;
  private @Nullable Values forPlugIns;
  private int size;

  /** How many values have been removed in the life of this buffer. */
  private long removed;

  private long[] longs = NO_LONGS;
  private double[] doubles = NO_DOUBLES;
  private int[] starts = NO_INTS;
  private int[] ends = NO_INTS;

  private byte[] ownBytes = new byte[PADDING];

  private int written;
  private int pendingStart;

  // Where the ranges point: at our own bytes, or at borrowed ones.
  private byte[] bytes = ownBytes;

  public ValueBuffer() {
    this(BufferLimits.ENGINE);
  }

  ValueBuffer(BufferLimits limits) {
    this.limits = limits;
  }

  /** Returns a buffer for a reader or a writer, whose size only the heap limits. */
  public static ValueBuffer unbounded() {
    return new ValueBuffer(BufferLimits.READER);
  }

  /** These values as plug-ins see them. */
  Values forPlugIns() {
    if (forPlugIns == null) {
      forPlugIns = new Values(this);
    }
    return forPlugIns;
  }

  public ValueType type() {
    return type;
  }

  public int size() {
    return size;
  }

  /** A number that grows whenever values are added or removed. */
  public long version() {
    return 2 * removed + size;
  }

  /** A value of an integer type. */
  public long longAt(int index) {
    return longs[index];
  }

  /** A value of a floating type. */
  public double doubleAt(int index) {
    return doubles[index];
  }

  /** A text value, decoded. This allocates; hot loops read {@link #bytes} instead. */
  public String stringAt(int index) {
    return new String(bytes, starts[index], length(index), UTF_8);
  }

  /** The array that holds all text values. Do not change it, or keep it beyond the batch. */
  public byte[] bytes() {
    return bytes;
  }

  /** Where a text value starts in {@link #bytes}. */
  public int start(int index) {
    return starts[index];
  }

  /** Where a text value ends in {@link #bytes}, exclusive. */
  public int end(int index) {
    return ends[index];
  }

  /** The length of a text value in bytes. */
  public int length(int index) {
    return ends[index] - starts[index];
  }

  public void addLong(long value) {
    if (size >= longs.length) {
      longs = Arrays.copyOf(longs, capacityAfter(longs.length));
    }
    longs[size++] = value;
  }

  public void addDouble(double value) {
    if (size >= doubles.length) {
      doubles = Arrays.copyOf(doubles, capacityAfter(doubles.length));
    }
    doubles[size++] = value;
  }

  public void addString(String value) {
    int length = value.length();
    int at = reserve(length);
    int bits = 0;
    for (int i = 0; i < length; i++) {
      char character = value.charAt(i);
      bits |= character;
      bytes[at + i] = (byte) character;
    }
    if (bits >= 0x80) {
      // The text is not ASCII, and has to be encoded after all.
      written = at;
      byte[] utf8 = value.getBytes(UTF_8);
      append(utf8, 0, utf8.length);
    }
    endText();
  }

  /** Adds a text value, given as UTF-8. */
  public void addText(byte[] source, int from, int to) {
    if (source == bytes && bytes != ownBytes) {
      addRange(from, to);
    } else {
      append(source, from, to);
      endText();
    }
  }

  /** Adds a value of another list of the same type. */
  public void add(ValueBuffer source, int index) {
    if (type == ValueType.STRING) {
      addText(source.bytes, source.starts[index], source.ends[index]);
    } else if (type.isInteger()) {
      addLong(source.longs[index]);
    } else {
      addDouble(source.doubles[index]);
    }
  }

  /** Appends bytes to the text value that the next {@link #endText} adds. */
  public void append(byte[] source, int from, int to) {
    int at = reserve(to - from);
    System.arraycopy(source, from, bytes, at, to - from);
  }

  public void append(ValueBuffer source, int index) {
    int at = reserve(source.length(index));
    copyText(source.bytes, source.starts[index], source.length(index), at);
  }

  /**
   * Adds a text value from an array that has at least {@link #PADDING} spare bytes after the text.
   */
  public void addPaddedText(byte[] source, int from, int to) {
    copyText(source, from, to - from, reserve(to - from));
    endText();
  }

  public void append(char ascii) {
    int at = reserve(1);
    bytes[at] = (byte) ascii;
  }

  /**
   * Appends room for the caller to fill, and returns where it starts in {@link #bytes}. A negative
   * length takes bytes back.
   */
  public int reserve(int length) {
    if (bytes != ownBytes || length > bytes.length - PADDING - written) {
      makeRoom(length);
    }
    written += length;
    return written - length;
  }

  public void endText() {
    addRange(pendingStart, written);
    pendingStart = written;
  }

  /** Adds text that already lies in {@link #bytes}. */
  public void addRange(int from, int to) {
    if (size >= starts.length) {
      growRanges(size + 1L);
    }
    starts[size] = from;
    ends[size++] = to;
  }

  /** Eight bytes of {@link #bytes}, little-endian. They may reach past the end of a value. */
  public long word(int offset) {
    return LittleEndian.getLong(bytes, offset);
  }

  /**
   * Reads {@code length} bytes of {@link #bytes} as a little-endian number. The length must be from
   * 0 to 7.
   */
  public long partialWord(int offset, int length) {
    return word(offset) & ((1L << (length * Byte.SIZE)) - 1);
  }

  public boolean textEquals(int index, ValueBuffer other, int otherIndex) {
    int length = length(index);
    if (length != other.length(otherIndex)) {
      return false;
    }
    int here = starts[index];
    int there = other.starts[otherIndex];
    return length < Long.BYTES
        ? partialWord(here, length) == other.partialWord(there, length)
        : Mismatch.commonPrefix(bytes, here, other.bytes, there, length) == length;
  }

  /** A value of any numeric type. */
  public double numberAt(int index) {
    return type.isInteger() ? (double) longs[index] : doubles[index];
  }

  /** Empties the list and sets its type. */
  public void reset(ValueType newType) {
    type = newType;
    removed += size;
    size = 0;
    written = 0;

    pendingStart = 0;
    bytes = ownBytes;
  }

  /** Empties the list for values of {@code source}, whose text is then added without a copy. */
  public void resetToBorrow(ValueBuffer source) {
    reset(source.type);

    bytes = source.bytes;
  }

  /** Returns the total bytes of text in a range of values, whether the text is borrowed or not. */
  public long textBytes(int from, int to) {
    if (type != ValueType.STRING) {
      return 0;
    }
    long total = 0;
    for (int i = from; i < to; i++) {
      total += ends[i] - starts[i];
    }
    return total;
  }

  /**
   * Empties the list so that ranges of {@code padded} can be added as text without a copy. The
   * array must have {@link #PADDING} spare bytes after its text.
   */
  public void resetToBorrow(byte[] padded) {
    reset(ValueType.STRING);
    bytes = padded;
  }

  void truncate(int newSize) {
    removed += size - newSize;
    size = newSize;
    written = pendingStart;
  }

  /** Copies the text that is borrowed, so that its owner may overwrite it. */
  public void stopBorrowing() {
    if (bytes != ownBytes) {
      byte[] borrowed = bytes;
      int count = size;
      reset(type);
      for (int i = 0; i < count; i++) {
        addText(borrowed, starts[i], ends[i]);
      }
    }
  }

  /** Adds {@code source[indexes[i]]} for each {@code i} of a range. */
  public void addAll(ValueBuffer source, int[] indexes, int from, int to) {
    if (type == ValueType.STRING && (source.bytes != bytes || bytes == ownBytes)) {
      for (int i = from; i < to; i++) {
        add(source, indexes[i]);
      }
      return;
    }
    int shift = extend(to - from) - from;
    if (type == ValueType.STRING) {
      for (int i = from; i < to; i++) {
        starts[shift + i] = source.starts[indexes[i]];
        ends[shift + i] = source.ends[indexes[i]];
      }
    } else if (type.isInteger()) {
      for (int i = from; i < to; i++) {
        longs[shift + i] = source.longs[indexes[i]];
      }
    } else {
      for (int i = from; i < to; i++) {
        doubles[shift + i] = source.doubles[indexes[i]];
      }
    }
  }

  /** Adds a copy of a range of another list of the same type. */
  public void addCopies(ValueBuffer source, int from, int to) {
    if (type == ValueType.STRING) {
      addCopiedTexts(source, from, to);
      return;
    }
    int first = extend(to - from);
    if (type.isInteger()) {
      System.arraycopy(source.longs, from, longs, first, to - from);
    } else {
      System.arraycopy(source.doubles, from, doubles, first, to - from);
    }
  }

  /** Adds {@code count} values for the caller to fill in, and returns the index of the first. */
  public int extend(int count) {
    long needed = (long) size + count;
    if (type == ValueType.STRING && needed > starts.length) {
      growRanges(needed);
    } else if (type.isInteger() && needed > longs.length) {
      longs = Arrays.copyOf(longs, limits.growValues(longs.length, needed));
    } else if (type.isFloating() && needed > doubles.length) {
      doubles = Arrays.copyOf(doubles, limits.growValues(doubles.length, needed));
    }
    size += count;
    return size - count;
  }

  /** The array of integer values, for loops that fill it after {@link #extend}. */
  public long[] longs() {
    return longs;
  }

  /** The array of floating-point values, for loops that fill it after {@link #extend}. */
  public double[] doubles() {
    return doubles;
  }

  /**
   * The array of the start offsets of text values, for loops that fill it after {@link #extend}.
   */
  public int[] starts() {
    return starts;
  }

  /** The array of the end offsets of text values, for loops that fill it after {@link #extend}. */
  public int[] ends() {
    return ends;
  }

  /** Whether two of the values are the same, bit for bit. */
  boolean same(int one, int other) {
    if (type == ValueType.STRING) {
      return (starts[one] == starts[other] && ends[one] == ends[other])
          || textEquals(one, this, other);
    }
    return type.isInteger()
        ? longs[one] == longs[other]
        : Double.compare(doubles[one], doubles[other]) == 0;
  }

  private int capacityAfter(int capacity) {
    return limits.growValues(capacity, size + 1L);
  }

  private void addCopiedTexts(ValueBuffer source, int from, int to) {
    int at = reserve((int) Math.min(Integer.MAX_VALUE, source.textBytes(from, to)));
    int shift = extend(to - from) - from;
    for (int i = from; i < to; i++) {
      int length = source.length(i);
      copyText(source.bytes, source.starts[i], length, at);
      starts[shift + i] = at;
      at += length;
      ends[shift + i] = at;
    }
    pendingStart = written;
  }

  /**
   * Copies text to offset {@code at}. A text of up to eight bytes is copied as one word, for which
   * both arrays are padded. That can overwrite the bytes after the copy, so they must not be in use
   * yet.
   */
  private void copyText(byte[] source, int from, int length, int at) {
    if (length <= Long.BYTES) {
      LittleEndian.putLong(bytes, at, LittleEndian.getLong(source, from));
    } else {
      System.arraycopy(source, from, bytes, at, length);
    }
  }

  private void makeRoom(int length) {
    stopBorrowing();
    long needed = (long) written + length + PADDING;
    if (needed > bytes.length) {
      ownBytes = Arrays.copyOf(bytes, limits.growBytes(bytes.length, needed));
      bytes = ownBytes;
    }
  }

  private void growRanges(long needed) {
    starts = Arrays.copyOf(starts, limits.growValues(starts.length, needed));
    ends = Arrays.copyOf(ends, starts.length);
  }
}
