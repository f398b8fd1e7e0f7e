package io.featuregen.spark.connector.maxcompute.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.aliyun.odps.type.TypeInfo;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.OutputBatch;

/** Writes the cells of one table column, and refuses the values that MaxCompute would reject. */
abstract class CellWriter {
  final WireWriter output;
  final WireType type;
  private final String name;
  private final int position;
  private final long maxBytes;

  /**
   * Creates a writer. {@code position} is the column's number, counted from 1, and {@code maxBytes}
   * is the length of the longest text that the table can hold.
   */
  CellWriter(WireWriter output, int position, String name, TypeInfo type, long maxBytes) {
    this.output = output;
    this.position = position;
    this.name = name;
    this.type = new WireType(type);
    this.maxBytes = maxBytes;
  }

  /** Makes a batch the one whose rows {@link #write} reads. */
  abstract void moveTo(OutputBatch batch);

  /** Writes the cell of a row, unless it is null. */
  abstract void write(int row);

  /**
   * Tells the writer that the output buffer has been flushed, so earlier cells can no longer be
   * copied from it.
   */
  void forget() {}

  final void startCell() {
    output.startCell(position, type);
  }

  final void writeInteger(long value) {
    if (value == Long.MIN_VALUE) {
      throw cannotHold(value, "a BIGINT must be above -2^63");
    }
    output.signed(value, Long.BYTES);
  }

  /** Writes a text or binary value. The array must have eight spare bytes after the value. */
  final void writeBytes(byte[] bytes, int from, int length) {
    if (length > maxBytes) {
      throw cannotHold(
          new String(bytes, from, length, UTF_8),
          "it has "
              + length
              + " bytes, and the project's odps.sql.cfile2.field.maxsize allows "
              + maxBytes);
    }
    output.bytes(bytes, from, length);
  }

  final FgException cannotHold(Object value, String reason) {
    return new FgException(
        "MaxCompute's column "
            + Messages.quote(name)
            + " cannot hold "
            + Messages.quote(value.toString())
            + ": "
            + reason
            + ".");
  }
}
