package io.featuregen.spark.format.text;

import io.featuregen.core.exec.EncodedVector;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** An output file with a line for each row. */
final class LineWriter implements BatchWriter {
  private static final int BUFFER_BYTES = 1 << 20;
  private static final int NONE = -1;

  private final OutputStream output;
  private final StructField[] fields;
  private final LineFormat format;
  private final LineBuffer lines = new LineBuffer();

  // For each column, the entry of the previous row and where its bytes are in the buffer. Rows of
  // one request repeat entries, whose bytes are then copied.
  private final int[] lastEntries;
  private final int[] starts;
  private final int[] ends;

  LineWriter(Path file, Configuration conf, StructType schema, LineFormat format)
      throws IOException {
    this.output = Storage.of(file, conf).create(file);
    this.fields = schema.fields();
    this.format = format;
    lastEntries = new int[fields.length];
    starts = new int[fields.length];
    ends = new int[fields.length];
  }

  void writeLine(String line) {
    lines.append(line).append('\n');
  }

  @Override
  public void write(OutputBatch batch) throws IOException {
    int reserves = fields.length - batch.features().size();
    Arrays.fill(lastEntries, NONE);
    for (int row = 0; row < batch.rows(); row++) {
      int start = lines.size();
      for (int column = 0; column < fields.length; column++) {
        format.startCell(column, lines);
        if (column < reserves) {
          format.reserve(
              column, PlainValues.of(batch.reserve(column, row), fields[column].dataType()), lines);
        } else {
          writeFeature(column, batch.features().get(column - reserves), row);
        }
      }
      boolean moved = format.endLine(start, lines);
      if (lines.append('\n').size() > BUFFER_BYTES || moved) {
        lines.moveTo(output);
        Arrays.fill(lastEntries, NONE);
      }
    }
  }

  @Override
  public void finish() throws IOException {
    lines.moveTo(output);
    output.close();
  }

  @Override
  public void close() throws IOException {
    output.close();
  }

  private void writeFeature(int column, EncodedVector feature, int row) {
    int[] ids = feature.ids();
    int entry = ids == null ? row : ids[row];
    if (entry == lastEntries[column]) {
      lines.repeat(starts[column], ends[column]);
      return;
    }
    lastEntries[column] = entry;
    starts[column] = lines.size();
    format.feature(column, feature.entries(), entry, lines);
    ends[column] = lines.size();
  }
}
