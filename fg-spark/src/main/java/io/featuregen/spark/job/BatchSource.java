package io.featuregen.spark.job;

import io.featuregen.core.plan.InputColumn;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.RowSource;
import io.featuregen.spark.catalyst.ColumnLoader;
import io.featuregen.spark.catalyst.RowBatch;
import org.apache.spark.sql.types.StructType;

/** Feeds a plan from Spark's batches. */
public final class BatchSource {
  private final ColumnLoader[] loaders;

  /** {@code schema} is that of the batches. */
  public BatchSource(Plan plan, StructType schema) {
    loaders =
        plan.columns().stream()
            .map(InputColumn::name)
            .map(name -> new ColumnLoader(schema.fieldIndex(name), schema.apply(name).dataType()))
            .toArray(ColumnLoader[]::new);
  }

  public RowSource over(RowBatch batch) {
    return (column, from, to, into) -> loaders[column].load(batch, from, to, into);
  }
}
