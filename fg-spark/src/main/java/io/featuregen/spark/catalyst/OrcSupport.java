package io.featuregen.spark.catalyst;

import java.io.IOException;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;
import org.apache.orc.mapred.OrcStruct;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.orc.OrcSerializer;
import org.apache.spark.sql.execution.datasources.orc.OrcUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** Spark's own mapping between ORC and its types. */
public final class OrcSupport {
  private OrcSupport() {}

  /** Returns Spark's type for an ORC column, and throws if Spark has none. */
  public static DataType sparkType(TypeDescription column) {
    return OrcUtils.toCatalystSchema(
            TypeDescription.createStruct().addField("column", column.clone()))
        .fields()[0]
        .dataType();
  }

  /**
   * Returns the ORC schema that Spark would write for these columns, with Spark's own types noted
   * in it.
   */
  public static TypeDescription orcType(StructType schema) {
    return OrcUtils.orcTypeDescription(schema);
  }

  /** Notes the writer's version, by which Spark's reader knows the calendar of old dates. */
  public static void addSparkVersion(Writer file) {
    OrcUtils.addSparkVersionMetadata(file);
  }

  /**
   * Returns a function that turns Spark's rows into ORC structs. Each result is valid until the
   * next call.
   */
  public static Function<InternalRow, OrcStruct> serializer(StructType schema) {
    return new OrcSerializer(schema)::serialize;
  }

  /** How many rows of a file a reader may decode at once. */
  public static int rowsThatFit(Path file, Configuration conf) throws IOException {
    return (int) Math.max(1, RowSizes.BATCH_BYTES / Math.max(1, RowSizes.orcRowBytes(file, conf)));
  }
}
