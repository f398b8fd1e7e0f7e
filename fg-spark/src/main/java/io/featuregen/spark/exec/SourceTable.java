package io.featuregen.spark.exec;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PrunedRelation;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InexactCells;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** An opened source. Its rows are read only when a job runs. */
public interface SourceTable {
  /** Computes the rows of one partition from its batches. */
  interface BatchMapper extends Serializable {
    Iterator<InternalRow> rows(int partition, Iterator<InputBatch> batches);
  }

  StructType schema();

  /** Reads the given columns, in batches of about {@code batchRows} rows. */
  JavaRDD<InputBatch> scan(List<String> columns, int batchRows) throws IOException;

  /**
   * Returns the lazy dataset that a mapper computes from the given columns. Unlike {@link #scan},
   * this also works on a stream.
   */
  default Dataset<Row> mapBatches(
      SparkSession spark,
      List<String> columns,
      int batchRows,
      BatchMapper mapper,
      StructType output)
      throws IOException {
    return Datasets.of(
        spark, scan(columns, batchRows).mapPartitionsWithIndex(mapper::rows, false), output);
  }

  /** The tables and folders that this source reads, which the job must not overwrite. */
  SourceLocations locations();

  /** The partition columns of a table. Other sources have none. */
  default List<String> partitionKeys() {
    return emptyList();
  }

  /** The format of the source's files, or empty for a table or dataset. */
  default Optional<FileFormat> format() {
    return Optional.empty();
  }

  /** The format for this source's rejected rows, or empty if they are written as Parquet. */
  default Optional<RejectFormat> rejectFormat() {
    return Optional.empty();
  }

  /** Whether the source can have rows that cannot be read. */
  default boolean canBeMalformed() {
    return false;
  }

  /** Whether a column can have cells with more digits than its type in {@link #schema} holds. */
  default boolean canBeInexact(String column) {
    return false;
  }

  /**
   * Returns a fingerprint that changes whenever a {@link #scan} of the given columns may give other
   * rows. It comes from the very listing or plan that the scan uses.
   */
  Fingerprint fingerprint(List<String> columns);

  /** Whether each partition has the same rows when Spark computes it again. */
  default boolean isRepeatable() {
    return true;
  }

  default boolean isEmpty() throws IOException {
    return scan(emptyList(), 1).filter(batch -> batch.rows() > 0).map(InputBatch::rows).isEmpty();
  }

  /** The rows as a dataset, for a query. A malformed row is an error. */
  default Dataset<Row> toDataset(SparkSession spark) {
    StructType columns =
        SparkTypes.struct(
            Arrays.stream(schema().fields())
                .filter(field -> !field.name().equals(RejectFormat.REASON)));
    return new PrunedRelation(
            spark,
            columns,
            this::locations,
            () -> fingerprint(asList(columns.fieldNames())),
            (names, filters) -> rows(names))
        .withBatches(this::wellFormedScan)
        .toDataset();
  }

  default boolean isCsv() {
    return format().equals(Optional.of(FileFormat.CSV));
  }

  /**
   * Reads the given columns as rows, each of which is valid until the next is fetched. A malformed
   * row is an error.
   */
  default JavaRDD<InternalRow> rows(List<String> columns) throws IOException {
    return wellFormedScan(columns, 1024)
        .flatMap(
            batch -> {
              BatchColumn[] sources = batch.columns().toArray(new BatchColumn[0]);
              @Nullable Object[] cells = new Object[sources.length];
              InternalRow view = Datasets.row(cells);
              return PullIterator.map(
                  IntStream.range(0, batch.rows()).iterator(),
                  row -> {
                    for (int i = 0; i < cells.length; i++) {
                      cells[i] = sources[i].get(row);
                    }
                    return view;
                  });
            });
  }

  /**
   * Like {@link #scan}, for a query. Each cell is as features would read it, and a malformed row is
   * an error.
   */
  default JavaRDD<InputBatch> wellFormedScan(List<String> columns, int batchRows)
      throws IOException {
    StructType fields = SparkTypes.select(schema(), columns);
    int[] inexact =
        IntStream.range(0, columns.size()).filter(i -> canBeInexact(columns.get(i))).toArray();
    return scan(columns, batchRows)
        .map(
            batch -> {
              Arrays.stream(inexact).forEach(i -> InexactCells.mark(batch, i, fields.fields()[i]));
              batch.requireWellFormed();
              return batch.withColumns(
                  batch.columns().stream().map(BatchColumn::asRead).collect(toList()));
            });
  }
}
