package io.featuregen.spark.connector.maxcompute.records;

import io.featuregen.core.text.Bytes;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Finds where the cells of each record start, and verifies its checksum. Values are decoded later,
 * by column, and only if they are needed.
 */
final class RecordScanner {
  /**
   * The number of spare bytes that the array must have after its limit. The scanner may read them
   * before it checks the limit.
   */
  static final int PADDING = 48;

  /** What {@link #next} has found. */
  enum Found {
    RECORD,
    /** The end of the stream, whose count and checksum are right. */
    TRAILER,
    /** A record or trailer that goes on beyond the limit. */
    INCOMPLETE
  }

  /**
   * Thrown if the trailer contradicts the records. Those records have already been returned, so a
   * retry cannot mend the error.
   */
  static final class WrongTrailerException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    WrongTrailerException() {
      super("the end of the stream does not match its records");
    }
  }

  private final WireType[] types;
  private final WireReader input = new WireReader();
  private final RecordChecksums checksums = new RecordChecksums();
  private int limit;
  private long records;

  // For each nested column, its last cell and the bytes of it that the checksum covers. Rows of one
  // request repeat their user's cells, which are then neither scanned nor decoded again.
  private final int[] lastStarts;
  private final int[] lastLengths;
  private final int[] coveredStarts;
  private final int[] coveredEnds;

  RecordScanner(List<WireType> types) {
    this.types = types.toArray(new WireType[0]);
    lastStarts = new int[types.size()];
    lastLengths = new int[types.size()];
    coveredStarts = new int[types.size()];
    coveredEnds = new int[types.size()];
  }

  /** Starts scanning a range of bytes, which must begin with a record or the trailer. */
  void reset(byte[] bytes, int from, int to) {
    input.bytes = bytes;
    input.at = from;
    limit = to;
    forget();
  }

  /** Returns the offset at which the next record starts. */
  int position() {
    return input.at;
  }

  /**
   * Scans one record. After {@link Found#INCOMPLETE}, the scanner must be reset.
   *
   * @param starts receives the offset of each cell's value, by column and row. The entries of null
   *     cells are left unchanged.
   * @throws IOException if the record is damaged
   */
  Found next(int[][] starts, int row) throws IOException {
    if (checksums.isFull()) {
      forget();
    }
    int begin = input.at;
    long field = input.varint() >>> WireType.TAG_BITS;
    for (;
        field >= 1 && field <= types.length && input.at <= limit;
        field = input.varint() >>> WireType.TAG_BITS) {
      int column = (int) field - 1;
      checksums.add(field, Integer.BYTES);
      starts[column][row] =
          types[column].isNested() ? scanNested(column) : scanSingle(types[column]);
      input.at = Math.min(input.at, limit + 1);
    }
    Found found = field == WireType.RECORD_COUNT ? trailer() : endOfRecord(field);
    input.at = found == Found.INCOMPLETE ? begin : input.at;
    return found;
  }

  private Found endOfRecord(long field) throws IOException {
    if (field != WireType.END_OF_RECORD && input.at <= limit) {
      throw new IOException("the stream is damaged: a record has the unknown field " + field);
    }
    int expected = (int) input.varint();
    if (input.at > limit) {
      return Found.INCOMPLETE;
    }
    if (checksums.take() != expected) {
      throw new IOException("the stream is damaged: the checksum of a record is wrong");
    }
    checksums.endRecord(expected);
    records++;
    return Found.RECORD;
  }

  /**
   * Scans and verifies the stream's trailer. The service may put its metrics between the record
   * count and the checksum.
   */
  private Found trailer() {
    boolean matches = input.signed() == records;
    long field = nextField();
    if (field == WireType.METRICS) {
      checksums.add(field, Integer.BYTES);
      scanBytes();
      field = nextField();
    }
    if (field == WireType.METRICS_CHECKSUM) {
      matches &= (int) input.varint() == checksums.take();
      field = nextField();
    }
    matches &= field == WireType.STREAM_CHECKSUM && (int) input.varint() == checksums.ofStream();
    if (input.at <= limit && !matches) {
      throw new WrongTrailerException();
    }
    return input.at > limit ? Found.INCOMPLETE : Found.TRAILER;
  }

  private long nextField() {
    input.at = Math.min(input.at, limit + 1);
    return input.varint() >>> WireType.TAG_BITS;
  }

  /**
   * Scans a nested cell and returns the offset of its value. If the cell repeats the column's
   * previous cell, returns the offset of that earlier value.
   */
  private int scanNested(int column) {
    int start = input.at;
    int length = lastLengths[column];
    if (length > 0
        && length <= limit - start
        && Bytes.equal(input.bytes, lastStarts[column], input.bytes, start, length)) {
      checksums.repeat(coveredStarts[column], coveredEnds[column]);
      input.at += length;
      return lastStarts[column];
    }
    coveredStarts[column] = checksums.position();
    scanValue(types[column]);
    coveredEnds[column] = checksums.position();
    lastStarts[column] = start;
    lastLengths[column] = input.at - start;
    return start;
  }

  private void scanValue(WireType type) {
    if (!type.isNested()) {
      scanSingle(type);
      return;
    }
    for (WireType part : type.parts) {
      long count =
          type.layout == WireType.Layout.STRUCT || input.at > limit ? 1 : input.smallVarint();
      for (; count != 0 && input.at <= limit; count--) {
        boolean present = !input.flag();
        if (present && part.isNested()) {
          scanValue(part);
        } else if (present) {
          scanSingle(part);
        }
      }
      // A value that ends beyond the limit must not pass for one that ends at it.
      input.at = count != 0 ? limit + 1 : Math.min(input.at, limit + 1);
    }
  }

  /** Scans a value that is not nested, and returns the offset at which it starts. */
  private int scanSingle(WireType type) {
    int start = input.at;
    WireType.Layout layout = type.layout;
    if (layout == WireType.Layout.BYTES) {
      scanBytes();
    } else if (layout == WireType.Layout.INTEGER) {
      checksums.add(input.signed(), Long.BYTES);
    } else if (layout == WireType.Layout.DOUBLE) {
      checksums.add(input.fixed64(), Long.BYTES);
    } else if (layout == WireType.Layout.FLOAT) {
      checksums.add(input.fixed32(), Integer.BYTES);
    } else if (layout == WireType.Layout.BOOLEAN) {
      checksums.add(input.flag() ? 1 : 0, 1);
    } else {
      checksums.add(input.signed(), Long.BYTES);
      checksums.add(input.signed(), Integer.BYTES);
    }
    return start;
  }

  private void scanBytes() {
    long length = input.smallVarint();
    if (length < 0 || length > limit - input.at) {
      input.at = limit + 1;
    } else {
      checksums.add(input.bytes, input.at, (int) length);
      input.at += (int) length;
    }
  }

  private void forget() {
    checksums.forget();
    Arrays.fill(lastLengths, 0);
  }
}
