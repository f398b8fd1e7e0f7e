package io.featuregen.spark.parquet;

import io.featuregen.spark.catalyst.ParquetSupport;
import java.util.Arrays;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ParquetOutputFormat;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** The schema, metadata and sizes of a task's file, as Spark's own writer would have them. */
final class FileLayout {
  static final String SCHEMA_KEY = "featuregen.parquet.schema";
  static final String RESERVES_KEY = "featuregen.parquet.reserves";

  final MessageType schema;
  final Map<String, String> metadata;
  final MessageType reserveSchema;
  final WriteSupport<InternalRow> reserveSupport;
  final CompressionCodecName codec;
  final CodecFactory codecs;
  final int pageBytes;
  final long rowGroupBytes;

  FileLayout(Configuration task) {
    Configuration conf = new Configuration(task);
    StructType all = (StructType) DataType.fromJson(conf.getRaw(SCHEMA_KEY));
    WriteSupport.WriteContext context = ParquetSupport.forSchema(all, conf).init(conf);
    schema = context.getSchema();
    metadata = context.getExtraMetaData();
    reserveSupport =
        ParquetSupport.forSchema(
            new StructType(Arrays.copyOf(all.fields(), conf.getInt(RESERVES_KEY, 0))), conf);
    reserveSchema = reserveSupport.init(conf).getSchema();
    pageBytes = ParquetOutputFormat.getPageSize(conf);
    codec = CompressionCodecName.fromConf(conf.get(ParquetOutputFormat.COMPRESSION));
    // Each page gets a new stream with a buffer of this size, and a wide table has many small
    // pages.
    conf.setInt("io.file.buffer.size", 4096);
    codecs = new CodecFactory(conf, pageBytes);
    // All tasks of an executor together keep to a quarter of its heap.
    Runtime runtime = Runtime.getRuntime();
    int tasks = SparkEnv.get().conf().getInt("spark.executor.cores", runtime.availableProcessors());
    rowGroupBytes =
        Math.min(ParquetOutputFormat.getLongBlockSize(conf), runtime.maxMemory() / 4 / tasks);
  }
}
