package io.featuregen.spark.format;

import io.featuregen.spark.exec.RejectFormat;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.StructType;

/** The files of an input, all of one format, after each file has been inspected. */
public interface FileTable {
  /** The columns that the files hold, in the types that are declared for them. */
  StructType schema();

  /**
   * Returns splits of about {@code splitBytes} each, whose batches hold the given columns of the
   * schema.
   */
  List<FileSplit> splits(StructType columns, int batchRows, long splitBytes) throws IOException;

  /** Returns the format in which rejected rows are written, or empty for the default, Parquet. */
  default Optional<RejectFormat> rejectFormat() {
    return Optional.empty();
  }

  /** Whether the files can have rows that cannot be read. */
  default boolean canBeMalformed() {
    return true;
  }
}
