package io.featuregen.spark.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.storage.Storage;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** An output file with a line for each row. */
final class LineWriter implements BatchWriter {
  private final Writer output;
  private final StructField[] fields;
  private final Function<List<@Nullable Object>, String> format;

  /** {@code format} makes a line, without its end, of the plain values of a row. */
  LineWriter(
      Path file,
      Configuration conf,
      StructType schema,
      Function<List<@Nullable Object>, String> format)
      throws IOException {
    this.output =
        new BufferedWriter(
            new OutputStreamWriter(Storage.of(file, conf).create(file), UTF_8), 1 << 16);
    this.fields = schema.fields();
    this.format = format;
  }

  void writeLine(String line) throws IOException {
    output.write(line);
    output.write('\n');
  }

  @Override
  public void write(OutputBatch batch) throws IOException {
    for (Iterator<InternalRow> rows = batch.rowIterator(); rows.hasNext(); ) {
      InternalRow row = rows.next();
      List<@Nullable Object> values = new ArrayList<>(fields.length);
      for (int i = 0; i < fields.length; i++) {
        values.add(PlainValues.of(row, i, fields[i].dataType()));
      }
      writeLine(format.apply(values));
    }
  }

  @Override
  public void finish() throws IOException {
    output.close();
  }

  @Override
  public void close() throws IOException {
    output.close();
  }
}
