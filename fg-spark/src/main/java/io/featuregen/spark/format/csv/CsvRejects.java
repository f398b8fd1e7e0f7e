package io.featuregen.spark.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;

import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.RejectSink;
import io.featuregen.spark.storage.Storage;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.MalformedRow;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;

/**
 * Writes the rejected rows of a CSV input. The files always have a header, and quotes as in RFC
 * 4180.
 */
final class CsvRejects implements RejectFormat {
  private static final long serialVersionUID = 1L;

  private final String separator;

  /**
   * How many columns come from the CSV files. Any further columns come from the names of partition
   * folders.
   */
  private final int fileColumns;

  CsvRejects(String separator, int fileColumns) {
    this.separator = separator;
    this.fileColumns = fileColumns;
  }

  @Override
  public String extension() {
    return ".csv";
  }

  @Override
  public RejectSink.Writer open(Path file, Configuration conf, StructType schema)
      throws IOException {
    OutputStream output = new BufferedOutputStream(Storage.of(file, conf).create(file));
    byte[] between = separator.getBytes(UTF_8);
    output.write(line(Stream.concat(Stream.of(REASON), Stream.of(schema.fieldNames()))));
    output.write('\n');
    return new RejectSink.Writer() {
      @Override
      public void write(InputBatch batch, SortedMap<Integer, String> reasons) throws IOException {
        for (Map.Entry<Integer, String> row : reasons.entrySet()) {
          write(batch, row.getKey(), row.getValue());
        }
      }

      private void write(InputBatch batch, int row, String reason) throws IOException {
        MalformedRow malformed = batch.malformed().get(row);
        byte[] kept = malformed == null ? null : malformed.line();
        output.write(line(Stream.of(reason)));
        if (kept != null) {
          output.write(between);
          output.write(kept);
        }
        List<BatchColumn> rest =
            batch
                .columns()
                .subList(kept == null ? 0 : Math.min(fileColumns, schema.size()), schema.size());
        if (!rest.isEmpty()) {
          output.write(between);
          output.write(line(rest.stream().map(column -> column.original(row))));
        }
        output.write('\n');
      }

      @Override
      public void close() throws IOException {
        output.close();
      }
    };
  }

  private byte[] line(Stream<?> cells) {
    return CsvText.line(
        cells.map(cell -> cell == null ? null : cell.toString().getBytes(UTF_8)).collect(toList()),
        separator);
  }
}
