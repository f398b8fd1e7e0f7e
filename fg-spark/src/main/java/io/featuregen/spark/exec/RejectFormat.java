package io.featuregen.spark.exec;

import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;

/**
 * The file format of rejected rows. It is the input's format with the reason in front, so that the
 * rows can be fixed and run again.
 */
public interface RejectFormat extends Serializable {
  /** The column that says why a row was rejected. */
  String REASON = "_fg_reason";

  /** In JSON Lines, the member that holds a rejected line that is not a JSON object. */
  String LINE = "_fg_line";

  String extension();

  /**
   * Returns whether the format writes a row's cells, and so needs all columns, rather than the
   * row's original line.
   */
  default boolean needsAllColumns() {
    return true;
  }

  /** Starts a file for batches of the given schema. */
  RejectSink.Writer open(Path file, Configuration conf, StructType schema) throws IOException;
}
