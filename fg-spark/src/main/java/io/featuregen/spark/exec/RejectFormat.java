package io.featuregen.spark.exec;

import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;

/**
 * The form of rejected rows: that of the input, with the reason in front, so that they can be fixed
 * and run again.
 */
public interface RejectFormat extends Serializable {
  /** The column that says why a row was rejected. */
  String REASON = "_fg_reason";

  /** In JSON Lines, the member that holds a line that is no object. */
  String LINE = "_fg_line";

  String extension();

  /** Whether it writes the cells of a row, rather than its line. */
  default boolean needsAllColumns() {
    return true;
  }

  /** Starts a file for batches of the given schema. */
  RejectSink.Writer open(Path file, Configuration conf, StructType schema) throws IOException;
}
