package io.featuregen.spark.connector.maxcompute.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.aliyun.odps.type.TypeInfo;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.OutputBatch;

/** Writes the cells of one column of a table, and refuses the values that MaxCompute would. */
abstract class CellWriter {
  final WireWriter output;
  final WireType type;
  private final String name;
  private final int position;
  private final long maxBytes;

  /**
   * {@code position} counts from 1, and {@code maxBytes} is the longest text that the table holds.
   */
  CellWriter(WireWriter output, int position, String name, TypeInfo type, long maxBytes) {
    this.output = output;
    this.position = position;
    this.name = name;
    this.type = new WireType(type);
    this.maxBytes = maxBytes;
  }

  /** Starts on a batch. */
  abstract void moveTo(OutputBatch batch);

  /** Writes the cell of a row, unless it is null. */
  abstract void write(int row);

  /** Notes that earlier cells are no longer in the output. */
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

  /** The array has eight bytes to spare behind the text. */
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
