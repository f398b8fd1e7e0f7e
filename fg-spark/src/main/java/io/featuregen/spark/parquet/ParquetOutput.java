package io.featuregen.spark.parquet;

import io.featuregen.spark.catalyst.ParquetSupport;
import io.featuregen.spark.job.Chunk;
import io.featuregen.spark.job.FeatureJob;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetOutputFormat;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/** Writes a job as Parquet: by column where that serves, and else through Spark's writer. */
public final class ParquetOutput {
  /** Settings that only Spark's writer honours. */
  private static final String SPECIAL_KEYS = "^parquet\\.(bloom\\.|encryption\\.|crypto\\.)";

  private ParquetOutput() {}

  public static void write(FeatureJob job, Path folder) throws IOException {
    StructType schema = job.binding().outputSchema();
    Configuration conf = ParquetSupport.configure(job.spark(), schema);
    JavaRDD<Chunk> chunks = canWriteByColumn(job.spark(), conf) ? job.chunks() : null;
    if (chunks == null || chunks.getNumPartitions() == 0) {
      job.toDataset().write().parquet(folder.toString());
      return;
    }
    conf.set(FileLayout.SCHEMA_KEY, schema.json());
    conf.setInt(FileLayout.RESERVES_KEY, job.binding().reserves().size());
    chunks
        .mapToPair(chunk -> new Tuple2<>(NullWritable.get(), chunk))
        .saveAsNewAPIHadoopFile(
            folder.toString(), NullWritable.class, Chunk.class, ChunkOutputFormat.class, conf);
  }

  private static boolean canWriteByColumn(SparkSession spark, Configuration conf) {
    return !Boolean.parseBoolean(spark.conf().get("spark.sql.parquet.writeLegacyFormat"))
        && Long.parseLong(spark.conf().get("spark.sql.files.maxRecordsPerFile")) <= 0
        && ParquetOutputFormat.getEnableDictionary(conf)
        && ParquetOutputFormat.getWriterVersion(conf) == ParquetProperties.WriterVersion.PARQUET_1_0
        && conf.getValByRegex(SPECIAL_KEYS).isEmpty();
  }
}
