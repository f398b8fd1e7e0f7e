package io.featuregen.core.column;

/**
 * A growing list of values of one type. Integers are held as longs, floats as the doubles that
 * equal them, and text as ranges of UTF-8 bytes.
 *
 * <p>For speed, accessors check neither the index nor the type.
 */
public final class Values {
  /** How many spare bytes follow the last text in {@link #bytes}. */
  public static final int PADDING = ValueBuffer.PADDING;

  private final ValueBuffer buffer;

  Values(ValueBuffer buffer) {
    this.buffer = buffer;
  }

  public ValueType type() {
    return buffer.type();
  }

  public int size() {
    return buffer.size();
  }

  /** A value of an integer type. */
  public long longAt(int index) {
    return buffer.longAt(index);
  }

  /** A value of a floating-point type. */
  public double doubleAt(int index) {
    return buffer.doubleAt(index);
  }

  /** A text value, decoded. This allocates a string, so hot loops read {@link #bytes} instead. */
  public String stringAt(int index) {
    return buffer.stringAt(index);
  }

  /** The array that holds all text values. Do not change it, or keep it beyond the batch. */
  public byte[] bytes() {
    return buffer.bytes();
  }

  /** Where a text value starts in {@link #bytes}. */
  public int start(int index) {
    return buffer.start(index);
  }

  /** Where a text value ends in {@link #bytes}, exclusive. */
  public int end(int index) {
    return buffer.end(index);
  }

  /** The length of a text value in bytes. */
  public int length(int index) {
    return buffer.length(index);
  }

  /** Adds a value to a list of an integer type. */
  public void addLong(long value) {
    buffer.addLong(value);
  }

  /** Adds a value to a list of a floating-point type. */
  public void addDouble(double value) {
    buffer.addDouble(value);
  }

  /** Adds a text value. */
  public void addString(String value) {
    buffer.addString(value);
  }

  /** Adds a text value, given as a range of UTF-8 bytes. */
  public void addText(byte[] source, int from, int to) {
    buffer.addText(source, from, to);
  }

  /** Adds a value of another list of the same type. */
  public void add(Values source, int index) {
    buffer.add(source.buffer, index);
  }
}
