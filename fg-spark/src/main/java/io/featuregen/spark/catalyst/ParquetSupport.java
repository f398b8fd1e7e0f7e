package io.featuregen.spark.catalyst;

import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.DataSourceUtils;
import org.apache.spark.sql.execution.datasources.parquet.ParquetRecordMaterializer;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.execution.datasources.parquet.ParquetWriteSupport;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/**
 * Spark's own mapping between Parquet and its rows, for the columns that we do not encode or decode
 * ourselves.
 */
public final class ParquetSupport {
  private ParquetSupport() {}

  /**
   * Stores the schema in {@code conf}, and returns Spark's write support, which the caller must
   * initialise with {@code conf}.
   */
  public static WriteSupport<InternalRow> writeSupport(StructType schema, Configuration conf) {
    ParquetWriteSupport.setSchema(schema, conf);
    return new ParquetWriteSupport();
  }

  /**
   * Returns a function that gives Spark's type for a Parquet column, and throws if Spark has none.
   */
  public static Function<Type, DataType> sparkTypes() {
    ParquetToSparkSchemaConverter converter = new ParquetToSparkSchemaConverter(SQLConf.get());
    return column -> converter.convert(new MessageType("file", column)).fields()[0].dataType();
  }

  /**
   * Returns Spark's converter from the records of one Parquet column to rows. {@code metadata}
   * looks up the file's key-value metadata.
   */
  public static RecordMaterializer<InternalRow> materializer(
      MessageType column, Function<String, @Nullable String> metadata) {
    SQLConf conf = SQLConf.get();
    ParquetToSparkSchemaConverter converter = new ParquetToSparkSchemaConverter(conf);
    Function1<String, @Nullable String> lookUp = metadata::apply;
    return new ParquetRecordMaterializer(
        column,
        converter.convert(column),
        converter,
        scala.Option.empty(),
        DataSourceUtils.datetimeRebaseSpec(
            lookUp, conf.getConfString("spark.sql.parquet.datetimeRebaseModeInRead")),
        DataSourceUtils.int96RebaseSpec(
            lookUp, conf.getConfString("spark.sql.parquet.int96RebaseModeInRead")));
  }
}
