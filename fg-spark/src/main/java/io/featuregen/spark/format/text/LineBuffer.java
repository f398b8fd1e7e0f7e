package io.featuregen.spark.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.text.NumberText;
import java.io.IOException;
import java.io.OutputStream;

/** The bytes of lines that are being written. */
public final class LineBuffer {
  private final ValueBuffer text = ValueBuffer.unbounded();
  private int size;

  public int size() {
    return size;
  }

  /** Returns the array that holds the buffer's bytes, with eight spare bytes after them. */
  public byte[] bytes() {
    return text.bytes();
  }

  public LineBuffer append(char ascii) {
    text.append(ascii);
    size++;
    return this;
  }

  public LineBuffer append(String more) {
    byte[] bytes = more.getBytes(UTF_8);
    return append(bytes, 0, bytes.length);
  }

  public LineBuffer append(byte[] bytes, int from, int to) {
    text.append(bytes, from, to);
    size += to - from;
    return this;
  }

  /** Appends a text as it is, and a number as Java writes it. */
  public void append(ValueBuffer values, int index) {
    if (values.type().isFloating()) {
      append(ValueVector.boxed(values, index).toString());
    } else {
      NumberText.append(values, index, text);
      size = text.reserve(0);
    }
  }

  /** Appends a copy of a range of the buffer's own bytes. */
  public void repeat(int from, int to) {
    int at = text.reserve(to - from);
    System.arraycopy(text.bytes(), from, text.bytes(), at, to - from);
    size += to - from;
  }

  /** Removes the bytes from {@code position} to the end of the buffer, and returns them as text. */
  public String removeFrom(int position) {
    String removed = new String(text.bytes(), position, size - position, UTF_8);
    text.reserve(position - size);
    size = position;
    return removed;
  }

  void moveTo(OutputStream file) throws IOException {
    file.write(text.bytes(), 0, size);
    text.reset(ValueType.STRING);
    size = 0;
  }
}
