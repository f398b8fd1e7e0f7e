package io.featuregen.spark.format.parquet;

import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.ColumnarTable;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.format.SparkRangeReader;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/** Reads Parquet input: through our decoder, or through Spark's reader where only that will do. */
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
        ParquetSchema schema = new ParquetSchema(reader.getFileMetaData());
        return SparkTypes.struct(schema.columns().stream().map(schema::sparkField));
      }
    }
    return new RawFooter(file, conf).sparkSchema();
  }

  @Override
  public FileSplit.RangeReader reader(
      JobScope scope, DataFile sample, StructType schema, StructType columns, int batchRows) {
    SparkRangeReader sparksReader =
        new SparkRangeReader(scope, SparkFileFormat.parquet(), schema, columns, batchRows);
    boolean shiftsTimestamps =
        Boolean.parseBoolean(
            scope.spark().conf().get("spark.sql.parquet.int96TimestampConversion"));
    if (scope.get(Options.SPARK_READER)
        || scope.hadoopConf().get(DECRYPTION) != null
        || shiftsTimestamps) {
      LoggerFactory.getLogger(ParquetFormat.class)
          .info("Reading files like {} with Spark's reader", sample);
      return sparksReader;
    }
    return new ParquetRangeReader(
        sparksReader.storedColumns(),
        columns,
        batchRows,
        SparkSessions.timeZone(scope.spark()),
        sparksReader);
  }
}
