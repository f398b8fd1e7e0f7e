package io.featuregen.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.catalyst.ParquetSupport;
import io.featuregen.spark.catalyst.RowBatch;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.job.Marks;
import io.featuregen.spark.job.Rejects.RejectFile;
import io.featuregen.spark.text.JsonValues;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The form of rejected rows: that of the input, with the reason in front, so that they can be
 * mended and run again. Sources other than text get Parquet.
 */
public final class RejectFormat implements Serializable {
  private static final long serialVersionUID = 1L;

  private final FileFormat format;
  private final char separator;

  private RejectFormat(FileFormat format, char separator) {
    this.format = format;
    this.separator = separator;
  }

  static RejectFormat parquet() {
    return new RejectFormat(FileFormat.PARQUET, ' ');
  }

  static RejectFormat jsonLines() {
    return new RejectFormat(FileFormat.JSONL, ' ');
  }

  static RejectFormat csv(char separator) {
    return new RejectFormat(FileFormat.CSV, separator);
  }

  /** Whether the source can have lines that are no rows. */
  public boolean isText() {
    return format != FileFormat.PARQUET;
  }

  public boolean isCsv() {
    return format == FileFormat.CSV;
  }

  String extension() {
    return "." + Names.of(format);
  }

  /** The configuration that {@link #open} needs for an input of this schema. */
  Configuration configure(SparkSession spark, StructType input) throws IOException {
    List<StructField> fields = new ArrayList<>(asList(Marks.data(input).fields()));
    fields.add(0, DataTypes.createStructField(Marks.REASON, DataTypes.StringType, true));
    return isText()
        ? Frames.hadoopConf(spark)
        : ParquetSupport.configure(spark, new StructType(fields.toArray(new StructField[0])));
  }

  RejectFile open(Path file, Configuration conf, StructType schema) throws IOException {
    int[] data =
        IntStream.range(0, schema.size())
            .filter(i -> !Marks.isMark(schema.fields()[i].name()))
            .toArray();
    if (!isText()) {
      return parquetFile(new ParquetSupport.RowFile(file, conf), schema, data);
    }
    Writer output =
        new BufferedWriter(new OutputStreamWriter(Storage.of(file, conf).create(file), UTF_8));
    if (format == FileFormat.CSV) {
      output.write(
          csvLine(Marks.REASON, Arrays.stream(data).mapToObj(i -> schema.fields()[i].name()))
              + "\n");
    }
    return new RejectFile() {
      @Override
      public void write(RowBatch batch, int row, String reason) throws IOException {
        output.write(
            format == FileFormat.CSV
                ? asCsv(batch, row, reason, schema, data)
                : asJson(batch, row, reason, schema));
        output.write('\n');
      }

      @Override
      public void close() throws IOException {
        output.close();
      }
    };
  }

  private static RejectFile parquetFile(
      ParquetSupport.RowFile file, StructType schema, int[] data) {
    return new RejectFile() {
      @Override
      public void write(RowBatch batch, int row, String reason) {
        Stream<@Nullable Object> cells =
            Arrays.stream(data).mapToObj(i -> batch.get(i, row, schema.fields()[i].dataType()));
        file.write(
            Frames.row(Stream.concat(Stream.of(UTF8String.fromString(reason)), cells).toArray()));
      }

      @Override
      public void close() {
        file.close();
      }
    };
  }

  private String asCsv(RowBatch batch, int row, String reason, StructType schema, int[] data) {
    String line = batch.text(schema.fieldIndex(Marks.LINE), row);
    if (line == null) {
      return csvLine(
          reason,
          Arrays.stream(data).mapToObj(i -> batch.plain(i, row, schema.fields()[i].dataType())));
    }
    // An odd quote would swallow the rows that follow.
    boolean balanced = line.chars().filter(character -> character == '"').count() % 2 == 0;
    return csvCell(reason) + separator + (balanced ? line : csvCell(line));
  }

  private static String asJson(RowBatch batch, int row, String reason, StructType schema) {
    return JsonValues.withReason(
        requireNonNull(batch.text(schema.fieldIndex(Marks.LINE), row)), reason);
  }

  private String csvLine(String first, Stream<?> rest) {
    return Stream.concat(Stream.of(first), rest)
        .map(this::csvCell)
        .collect(joining(String.valueOf(separator)));
  }

  private String csvCell(@Nullable Object value) {
    if (value == null) {
      return "";
    }
    String text = JsonValues.text(value);
    boolean plain =
        !text.isEmpty()
            && text.chars().noneMatch(c -> c == separator || c == '"' || c == '\n' || c == '\r');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
