package io.featuregen.spark.exec;

import static java.util.Collections.singletonList;

import io.featuregen.core.exec.ColumnLoader;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkBatches;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.MalformedRow;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The first rows of a source, on the driver. */
public final class FirstRows {
  private final StructType schema;
  private final List<Tuple2<InternalRow, String>> rows;

  public FirstRows(SourceTable source, List<String> columns, int count) throws IOException {
    StructType selected = SparkTypes.select(source.schema(), columns);
    schema = selected;
    rows =
        source
            .scan(columns, Math.max(1, Math.min(count, 256)))
            .flatMap(
                batch ->
                    PullIterator.map(
                        IntStream.range(0, batch.rows()).iterator(),
                        row -> copy(batch, row, selected)))
            .take(count);
  }

  public int size() {
    return rows.size();
  }

  /** Returns the reason why a row could not be read, or nothing for a good row. */
  public Optional<String> malformed(int row) {
    return Optional.of(rows.get(row)._2()).filter(reason -> !reason.isEmpty());
  }

  /** A cell as a plain Java value. */
  public @Nullable Object get(int row, String column) {
    return PlainValues.of(
        rows.get(row)._1(), schema.fieldIndex(column), schema.apply(column).dataType());
  }

  /** Returns a loader that feeds one row to a plan. */
  public ColumnLoader loader(int row, Plan plan) {
    return new SparkBatches(schema)
        .of(singletonList(rows.get(row)._1()).iterator(), 1)
        .next()
        .loader(
            plan.columns().stream().map(SchemaField::name).mapToInt(schema::fieldIndex).toArray());
  }

  private static Tuple2<InternalRow, String> copy(InputBatch batch, int row, StructType schema) {
    MalformedRow malformed = batch.malformed().get(row);
    return new Tuple2<>(
        Datasets.compact(
            Datasets.row(
                batch.columns().stream().map(column -> column.asRead().get(row)).toArray()),
            schema),
        malformed == null ? "" : malformed.reason());
  }
}
