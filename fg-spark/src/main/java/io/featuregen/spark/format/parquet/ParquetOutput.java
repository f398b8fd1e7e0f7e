package io.featuregen.spark.format.parquet;

import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.format.SparkWriterFactory;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetOutputFormat;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/**
 * Writes Parquet output: with our columnar writer where the settings allow it, and else with
 * Spark's writer.
 */
public final class ParquetOutput implements BatchWriter.Factory {
  private static final long serialVersionUID = 1L;

  /** Settings that only Spark's writer honours. */
  private static final String SPECIAL_KEYS = "^parquet\\.(bloom\\.|encryption\\.|crypto\\.)";

  private final SharedConf conf;
  private final StructType schema;
  private final int reserves;

  private ParquetOutput(SharedConf conf, StructType schema, int reserves) {
    this.conf = conf;
    this.schema = schema;
    this.reserves = reserves;
  }

  /**
   * Returns the writer factory for a job's output. {@code format} is Spark's Parquet format,
   * perhaps with the options of a table.
   */
  public static BatchWriter.Factory of(JobScope scope, SparkFileFormat format, BoundJob bound)
      throws IOException {
    return of(scope, format, bound.storedSchema(), bound.reserves().size());
  }

  /**
   * Returns the writer factory for a schema whose first {@code reserves} columns are reserved
   * columns, and whose other columns are features.
   */
  static BatchWriter.Factory of(
      JobScope scope, SparkFileFormat format, StructType schema, int reserves) throws IOException {
    Configuration conf = format.writeConf(scope.spark(), schema);
    boolean byColumn =
        !Boolean.parseBoolean(scope.spark().conf().get("spark.sql.parquet.writeLegacyFormat"))
            && ParquetOutputFormat.getEnableDictionary(conf)
            && ParquetOutputFormat.getWriterVersion(conf)
                == ParquetProperties.WriterVersion.PARQUET_1_0
            && conf.getValByRegex(SPECIAL_KEYS).isEmpty();
    if (!byColumn) {
      LoggerFactory.getLogger(ParquetOutput.class)
          .info("Writing with Spark's writer, which the Parquet settings call for");
      return new SparkWriterFactory(scope, format, schema);
    }
    return new ParquetOutput(scope.share(conf), schema, reserves);
  }

  @Override
  public String extension() {
    return CompressionCodecName.fromConf(conf.get().get(ParquetOutputFormat.COMPRESSION))
            .getExtension()
        + ".parquet";
  }

  @Override
  public BatchWriter open(Path file) throws IOException {
    return new ParquetBatchWriter(new FileLayout(conf.get(), schema, reserves), file, conf.get());
  }
}
