package io.featuregen.spark.connector.maxcompute.records;

import static java.util.Collections.emptyMap;

import com.aliyun.odps.type.TypeInfo;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.spark.catalyst.ReaderColumn;
import io.featuregen.spark.catalyst.RowDigest;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.exec.ReserveVector;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** Writes the batches of a task as a stream of records. */
public final class RecordWriter {
  private static final int BUFFER_BYTES = 1 << 20;

  private final OutputStream stream;
  private final WireWriter output = new WireWriter();
  private final CellWriter[] cells;
  private final RowDigest digest = new RowDigest();

  /**
   * Creates a writer of an uncompressed stream.
   *
   * @param job the columns of the job's output, which start with the reserves
   * @param reserves the number of reserve columns
   * @param sources for each column of the table, its index in the job's output
   */
  public RecordWriter(
      OutputStream stream, StreamSchema table, StructType job, int reserves, int[] sources) {
    this.stream = stream;
    List<String> names = new ArrayList<>(table.columns().keySet());
    cells = new CellWriter[names.size()];
    for (int i = 0; i < cells.length; i++) {
      String name = names.get(i);
      TypeInfo type = table.typeOf(name);
      int source = sources[i];
      DataType sparkType = job.fields()[source].dataType();
      boolean feature = source >= reserves;
      if (feature
          || (ReaderColumn.holds(sparkType) && !type.getTypeName().startsWith("INTERVAL"))) {
        Function<OutputBatch, EncodedVector> vector =
            feature ? batch -> batch.features().get(source - reserves) : reserve(source, sparkType);
        cells[i] = new VectorCellWriter(output, i + 1, name, type, table.maxBytes, vector);
      } else {
        cells[i] =
            new PlainCellWriter(
                output, i + 1, name, type, table.maxBytes, source, sparkType, table.shiftsDates);
      }
    }
  }

  /** Writes a whole stream that has no records. */
  public static void writeEmptyStream(OutputStream stream) throws IOException {
    new RecordWriter(
            stream, new StreamSchema(emptyMap(), 0, false), new StructType(), 0, new int[0])
        .finish();
  }

  /**
   * Writes each row of a batch as a record. Throws an {@link FgException} if the table cannot hold
   * a value.
   */
  public void write(OutputBatch batch) throws IOException {
    for (CellWriter cell : cells) {
      cell.moveTo(batch);
    }
    for (int row = 0; row < batch.rows(); row++) {
      for (CellWriter cell : cells) {
        cell.write(row);
      }
      int checksum = output.checksums.take();
      output.field(WireType.END_OF_RECORD, Integer.toUnsignedLong(checksum));
      output.checksums.endRecord(checksum);
      digest.add(checksum);
      if (output.size() >= BUFFER_BYTES || output.checksums.isFull()) {
        output.moveTo(stream);
        Arrays.stream(cells).forEach(CellWriter::forget);
      }
    }
  }

  /** Ends the stream without closing it, and returns the digest of its rows. */
  public RowDigest finish() throws IOException {
    output.field(WireType.RECORD_COUNT, WireWriter.zigzag(digest.rows()));
    output.field(WireType.STREAM_CHECKSUM, Integer.toUnsignedLong(output.checksums.ofStream()));
    output.moveTo(stream);
    return digest;
  }

  private static Function<OutputBatch, EncodedVector> reserve(int index, DataType type) {
    ReserveVector vector = new ReserveVector(type);
    return batch -> batch.loadReserve(index, vector);
  }
}
