package io.featuregen.spark.format.parquet;

import static java.util.Arrays.asList;

import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.ColumnarTable;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.format.Projection;
import io.featuregen.spark.format.SparkRangeReader;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.task.TaskCleanup;
import java.io.Closeable;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/** Parquet as an input: through our decoder, or through Spark's reader where only that will do. */
public final class ParquetFormat implements ColumnarTable.Format {
  private static final long serialVersionUID = 1L;
  private static final String DECRYPTION = "parquet.crypto.factory.class";

  @Override
  public StructType schemaOf(DataFile file, Configuration conf) throws IOException {
    if (conf.get(DECRYPTION) != null) {
      try (ParquetFileReader reader =
          ParquetFileReader.open(
              HadoopInputFile.fromPath(file.path(), conf),
              HadoopReadOptions.builder(conf, file.path()).build())) {
        return SparkTypes.struct(
            reader.getFileMetaData().getSchema().getFields().stream()
                .map(ParquetFooter::sparkField));
      }
    }
    try (FSDataInputStream input = file.open(conf)) {
      return new ParquetFooter(input, file.length()).sparkSchema(name -> true);
    }
  }

  @Override
  public FileSplit.RangeReader reader(
      JobScope scope, DataFile sample, StructType schema, StructType columns, int batchRows) {
    if (scope.get(Options.SPARK_READER) || scope.hadoopConf().get(DECRYPTION) != null) {
      LoggerFactory.getLogger(ParquetFormat.class)
          .info("Reading files like {} with Spark's reader", sample);
      return new SparkRangeReader(scope, SparkFileFormat.parquet(), schema, columns, batchRows);
    }
    return ownReader(columns, batchRows, SparkSessions.timeZone(scope.spark()));
  }

  /** Our decoder, for files of any schema. */
  public static FileSplit.RangeReader ownReader(StructType columns, int batchRows, ZoneId zone) {
    return (file, start, end, conf) -> {
      FSDataInputStream input = file.open(conf);
      Closeable release = TaskCleanup.atTaskEnd(input);
      ParquetFooter footer = new ParquetFooter(input, file.length());
      Set<String> wanted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
      wanted.addAll(asList(columns.fieldNames()));
      Projection projection = new Projection(footer.sparkSchema(wanted::contains), columns, zone);
      ChunkSource chunks = new ChunkSource(file, input, release, conf);
      return projection.apply(
          new ParquetBatchReader(
              chunks,
              footer,
              footer.rowGroups(start, end, file.length()),
              projection.stored(),
              batchRows),
          file);
    };
  }
}
