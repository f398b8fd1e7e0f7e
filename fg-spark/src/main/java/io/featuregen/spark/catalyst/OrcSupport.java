package io.featuregen.spark.catalyst;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.orc.TypeDescription;
import org.apache.spark.sql.execution.datasources.orc.OrcUtils;
import org.apache.spark.sql.types.DataType;

/** What Spark sees in the footer of an ORC file. */
public final class OrcSupport {
  private OrcSupport() {}

  /** Spark's type for a column. It throws if there is none. */
  public static DataType sparkType(TypeDescription column) {
    return OrcUtils.toCatalystSchema(
            TypeDescription.createStruct().addField("column", column.clone()))
        .fields()[0]
        .dataType();
  }

  /** How many rows of a file a reader may decode at once. */
  public static int rowsThatFit(Path file, Configuration conf) throws IOException {
    return (int) Math.max(1, RowSizes.BATCH_BYTES / Math.max(1, RowSizes.orcRowBytes(file, conf)));
  }
}
