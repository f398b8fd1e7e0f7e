package io.featuregen.spark.connector.maxcompute.records;

import static java.util.stream.Collectors.toList;

import com.aliyun.odps.type.TypeInfo;
import io.featuregen.core.exec.MemoryBudget;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream of records into batches, whose text stays in the buffer into which it was
 * decompressed.
 */
public final class RecordReader implements BatchReader {
  private static final int FIRST_BUFFER_BYTES = 1 << 16;

  /** The buffer grows up to this size for a whole batch, and beyond it only for a single record. */
  private static final long BATCH_BYTES = MemoryBudget.INPUT_BYTES / 2;

  private static final long MAX_RECORD_BYTES =
      Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 16);

  private final InputStream stream;
  private final RecordScanner scanner;
  private final List<TunnelColumn> columns = new ArrayList<>();
  private final int[][] starts;
  private final int batchRows;

  // The buffer holds, from next to limit, the bytes that have been read from the stream but not yet
  // returned as rows. No value starts at offset 0, since a tag comes first.
  private byte[] buffer = new byte[FIRST_BUFFER_BYTES + RecordScanner.PADDING];
  private int next;
  private int limit;
  private int lastBatchBytes;
  private boolean streamEnded;
  private boolean trailerRead;

  /**
   * An error that occurred after the buffered bytes. It is thrown once the rows before it have been
   * returned.
   */
  private @Nullable IOException failure;

  /**
   * Creates a reader of an uncompressed stream.
   *
   * @param types the MaxCompute types of the stream's columns
   * @param sparkTypes the types in which the columns are returned. A timestamp or a decimal may be
   *     returned as a string.
   * @param shiftsDates whether the session asks for DATETIME values to be shifted between calendars
   */
  public RecordReader(
      InputStream stream,
      List<TypeInfo> types,
      List<DataType> sparkTypes,
      boolean shiftsDates,
      int batchRows) {
    this.stream = stream;
    this.batchRows = batchRows;
    List<WireType> wireTypes = types.stream().map(WireType::new).collect(toList());
    scanner = new RecordScanner(wireTypes);
    starts = new int[types.size()][batchRows];
    for (int i = 0; i < starts.length; i++) {
      columns.add(new TunnelColumn(wireTypes.get(i), sparkTypes.get(i), shiftsDates, starts[i]));
    }
  }

  /**
   * Returns the next batch of rows, or null after the trailer.
   *
   * @throws IOException if the stream is cut or damaged. Every row that was returned earlier has
   *     been verified.
   */
  @Override
  public @Nullable InputBatch next() throws IOException {
    int rows = 0;
    for (boolean again = false; rows == 0 && !trailerRead; again = true) {
      if (again && (streamEnded || failure != null)) {
        throw failure != null ? failure : new EOFException("the stream is cut");
      }
      if (again || limit - next <= lastBatchBytes + lastBatchBytes / 4) {
        refill(again);
      }
      rows = scanBatch();
    }
    columns.forEach(column -> column.moveTo(buffer));
    return rows == 0 ? null : new InputBatch(rows, new ArrayList<>(columns));
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private int scanBatch() throws IOException {
    for (int[] column : starts) {
      Arrays.fill(column, 0);
    }
    scanner.reset(buffer, next, limit);
    int first = next;
    int rows = 0;
    RecordScanner.Found found = RecordScanner.Found.RECORD;
    try {
      while (rows < batchRows
          && (found = scanner.next(starts, rows)) == RecordScanner.Found.RECORD) {
        rows++;
        next = scanner.position();
      }
    } catch (IOException damaged) {
      failure = damaged;
      limit = next;
    }
    trailerRead = found == RecordScanner.Found.TRAILER;
    // A batch that ran out of bytes needed more than it got, so it counts as a whole buffer.
    lastBatchBytes = rows == batchRows ? next - first : buffer.length;
    return rows;
  }

  /**
   * Moves the unread bytes to the front of the buffer, and fills the rest from the stream. {@code
   * tooSmall} says that the buffer held no whole record.
   */
  private void refill(boolean tooSmall) throws IOException {
    if (streamEnded || failure != null) {
      return;
    }
    int capacity = buffer.length - RecordScanner.PADDING;
    boolean grows =
        limit - next == capacity ? tooSmall : capacity < Math.min(BATCH_BYTES, 2L * lastBatchBytes);
    if (grows && capacity > MAX_RECORD_BYTES) {
      throw new IOException(
          "a row takes more than "
              + (capacity >> 20)
              + " MB, so it is damaged or needs a larger heap");
    }
    capacity *= grows ? 2 : 1;
    byte[] target = grows ? new byte[capacity + RecordScanner.PADDING] : buffer;
    System.arraycopy(buffer, next, target, 0, limit - next);
    buffer = target;
    limit -= next;
    next = 0;
    fill(capacity);
  }

  private void fill(int capacity) {
    try {
      while (limit < capacity && !streamEnded) {
        int count = stream.read(buffer, limit, capacity - limit);
        streamEnded = count < 0;
        limit += Math.max(0, count);
      }
    } catch (IOException e) {
      failure = e;
    }
  }
}
