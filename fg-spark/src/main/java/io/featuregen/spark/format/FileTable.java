package io.featuregen.spark.format;

import io.featuregen.spark.exec.RejectFormat;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.StructType;

/** The files of an input, all of one format, once each has been looked at. */
public interface FileTable {
  /** The columns that the files hold, in the types that are declared for them. */
  StructType schema();

  /** Splits of about {@code splitBytes} that give these columns of the schema. */
  List<FileSplit> splits(StructType columns, int batchRows, long splitBytes) throws IOException;

  /** How rejected rows are written, if not as Parquet. */
  default Optional<RejectFormat> rejectFormat() {
    return Optional.empty();
  }

  /** Whether it can have rows that cannot be read. */
  default boolean canBeMalformed() {
    return true;
  }
}
