package io.featuregen.spark.format.parquet;

import static java.util.Arrays.asList;

import io.featuregen.spark.catalyst.ParquetSupport;
import io.featuregen.spark.catalyst.SparkTypes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ParquetOutputFormat;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The schema, metadata and sizes of a task's file, as Spark's own writer would have them. */
final class FileLayout {
  private static final List<DataType> CODED_BY_COLUMN =
      asList(
          DataTypes.IntegerType,
          DataTypes.LongType,
          DataTypes.FloatType,
          DataTypes.DoubleType,
          DataTypes.StringType);

  final StructType sparkSchema;
  final int reserves;
  final MessageType schema;
  final Map<String, String> metadata;

  /**
   * The indexes of the reserved columns whose types we do not encode ourselves. They go through
   * Spark's own row writer.
   */
  final int[] rowReserves;

  final MessageType reserveSchema;
  final WriteSupport<InternalRow> reserveSupport;
  final CodecFactory codecs;
  final int pageBytes;
  final long rowGroupBytes;
  private final CompressionCodecName codec;

  FileLayout(Configuration task, StructType sparkSchema, int reserves) {
    Configuration conf = new Configuration(task);
    this.sparkSchema = sparkSchema;
    this.reserves = reserves;
    WriteSupport.WriteContext context = ParquetSupport.writeSupport(sparkSchema, conf).init(conf);
    schema = context.getSchema();
    metadata = context.getExtraMetaData();
    rowReserves = IntStream.range(0, reserves).filter(i -> !isCodedByColumn(i)).toArray();
    reserveSupport =
        ParquetSupport.writeSupport(
            SparkTypes.struct(Arrays.stream(rowReserves).mapToObj(i -> sparkSchema.fields()[i])),
            conf);
    reserveSchema = reserveSupport.init(conf).getSchema();
    pageBytes = ParquetOutputFormat.getPageSize(conf);
    codec = CompressionCodecName.fromConf(conf.get(ParquetOutputFormat.COMPRESSION));
    // Each page gets a new stream with a buffer of this size, and a wide table has many small
    // pages.
    conf.setInt("io.file.buffer.size", 4096);
    codecs = new CodecFactory(conf, pageBytes);
    // The row groups of all of an executor's tasks together stay within a quarter of its heap.
    Runtime runtime = Runtime.getRuntime();
    int tasks = SparkEnv.get().conf().getInt("spark.executor.cores", runtime.availableProcessors());
    rowGroupBytes =
        Math.min(ParquetOutputFormat.getLongBlockSize(conf), runtime.maxMemory() / 4 / tasks);
  }

  boolean isCodedByColumn(int column) {
    return column >= reserves || CODED_BY_COLUMN.contains(sparkSchema.fields()[column].dataType());
  }

  @SuppressWarnings("deprecation") // The page store of Parquet 1.12 takes no other type.
  CodecFactory.BytesCompressor compressor() {
    return codec == CompressionCodecName.SNAPPY
        ? new SnappyCompressor()
        : codecs.getCompressor(codec);
  }
}
