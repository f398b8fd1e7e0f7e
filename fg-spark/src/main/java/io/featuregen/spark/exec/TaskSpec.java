package io.featuregen.spark.exec;

import io.featuregen.core.FgHandler;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.ReservedText;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.option.Spelling;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** All that a task needs to know of its job. */
final class TaskSpec implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The handler has a broadcast of its own, so that each executor compiles it once for any number
   * of jobs.
   */
  private final Broadcast<FgHandler> handler;

  final StructType schema;
  final Layout layout;
  final ReservedText[] reservedText;
  final int[] reserves;

  /** For each reserve that is a label or a weight, its conversion. */
  final @Nullable LabelColumn[] labels;

  /** The column by which rows are grouped, or -1. */
  final int groupColumn;

  /** The reserves whose cells may lose digits on their way to the target. */
  final int[] inexactReserves;

  final Spelling spelling;
  final boolean readsCsv;

  TaskSpec(
      JobScope scope,
      SourceTable source,
      BoundJob bound,
      List<String> columns,
      Set<String> keptExactly) {
    handler = scope.broadcast(bound.handler());
    schema = SparkTypes.select(source.schema(), columns);
    layout = bound.layout();
    reservedText = bound.reservedText().toArray(new ReservedText[0]);
    reserves =
        bound.reserves().stream().map(Reserve::column).mapToInt(schema::fieldIndex).toArray();
    inexactReserves =
        bound.reserves().stream()
            .filter(
                reserve ->
                    source.canBeInexact(reserve.column()) && !keptExactly.contains(reserve.name()))
            .mapToInt(reserve -> schema.fieldIndex(reserve.column()))
            .toArray();
    labels = bound.reserves().stream().map(bound::labelColumn).toArray(LabelColumn[]::new);
    groupColumn = bound.groupColumn().map(schema::fieldIndex).orElse(-1);
    spelling = scope.spelling();
    readsCsv = source.isCsv();
  }

  FgHandler handler() {
    return handler.value();
  }
}
