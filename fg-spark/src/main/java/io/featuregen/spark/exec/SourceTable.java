package io.featuregen.spark.exec;

import static java.util.Collections.emptyList;

import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.storage.InputLocations;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** An opened source. Its rows are read only when a job runs. */
public interface SourceTable {
  StructType schema();

  /** These columns, in batches of about {@code batchRows}. */
  JavaRDD<InputBatch> scan(List<String> columns, int batchRows) throws IOException;

  /** What must not be written while this is read. */
  InputLocations locations();

  /** The columns by which it is partitioned, if it is a table. */
  default List<String> partitionKeys() {
    return emptyList();
  }

  /** The format of its files, if it is files. */
  default Optional<FileFormat> format() {
    return Optional.empty();
  }

  /** How its rejected rows are written, if not as Parquet. */
  default Optional<RejectFormat> rejectFormat() {
    return Optional.empty();
  }

  /** Whether it can have rows that cannot be read. */
  default boolean canBeMalformed() {
    return false;
  }

  default boolean isCsv() {
    return format().equals(Optional.of(FileFormat.CSV));
  }

  /** These columns as rows, which are valid until the next. A malformed row is an error. */
  default JavaRDD<InternalRow> rows(List<String> columns) throws IOException {
    return scan(columns, 1024)
        .flatMap(
            batch -> {
              batch.requireWellFormed();
              return IntStream.range(0, batch.rows())
                  .mapToObj(
                      row ->
                          Datasets.row(
                              batch.columns().stream().map(column -> column.get(row)).toArray()))
                  .iterator();
            });
  }
}
