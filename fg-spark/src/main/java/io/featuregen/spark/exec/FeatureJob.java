package io.featuregen.spark.exec;

import static java.util.Collections.emptySet;
import static java.util.Collections.singletonList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The features of an input, not yet computed. A target takes them task by task, or as rows. */
public final class FeatureJob {
  private static final Logger LOG = LoggerFactory.getLogger(FeatureJob.class);

  private final JobScope scope;
  private final SourceTable source;
  private final BoundJob bound;
  private final @Nullable RejectSink rejects;

  /** Creates a job. If {@code rejects} is null, a row that would be rejected fails the job. */
  public FeatureJob(
      JobScope scope, SourceTable source, BoundJob bound, @Nullable RejectSink rejects) {
    this.scope = scope;
    this.source = source;
    this.bound = bound;
    this.rejects = rejects;
  }

  public BoundJob bound() {
    return bound;
  }

  /** The columns of the source that the job reads. */
  public List<String> columns() {
    return rejects != null && rejects.needsAllColumns()
        ? bound.allColumns()
        : bound.neededColumns();
  }

  /**
   * The job's tasks, as one element for each partition. Each gives its rows and then the counts for
   * a report.
   */
  public JavaRDD<TaskOutput> tasks() throws IOException {
    return tasksKeeping(emptySet());
  }

  /**
   * Like {@link #tasks}, for a target that takes these reserves with all the digits that their
   * source has.
   */
  public JavaRDD<TaskOutput> tasksKeeping(Set<String> exactReserves) throws IOException {
    Optional<String> groupColumn = bound.groupColumn();
    if (!groupColumn.isPresent()) {
      return tasks(FeatureTask.Counting.FEATURES, exactReserves);
    }
    // Shuffled reserves travel in Spark's own types, so a cell with more digits is a bad value.
    return new GroupShuffle(scope, bound, source.schema().apply(groupColumn.get()).dataType())
        .apply(tasks(FeatureTask.Counting.FEATURES, emptySet()));
  }

  /** The output batches, without the counting of features that a report needs. */
  public JavaRDD<OutputBatch> batches() throws IOException {
    return tasks(FeatureTask.Counting.ROWS_ONLY, emptySet()).flatMap(TaskOutput::batches);
  }

  /** The reserves and features as a lazy dataset. It is a stream if the source is one. */
  public Dataset<Row> toDataset() throws IOException {
    Broadcast<TaskSpec> spec = broadcastSpec(emptySet());
    RejectSink sink = rejects;
    return source.mapBatches(
        scope.spark(),
        columns(),
        bound.handler().batchRows(),
        (partition, batches) ->
            PullIterator.flatMap(
                new FeatureTask(
                    spec.value(), partition, batches, FeatureTask.Counting.ROWS_ONLY, sink),
                OutputBatch::rowIterator),
        bound.outputSchema());
  }

  private JavaRDD<TaskOutput> tasks(FeatureTask.Counting counting, Set<String> exactReserves)
      throws IOException {
    List<String> columns = columns();
    FgHandler handler = bound.handler();
    Broadcast<TaskSpec> spec = broadcastSpec(exactReserves);
    RejectSink sink = rejects;
    JavaRDD<InputBatch> input = source.scan(columns, handler.batchRows());
    LOG.info(
        "Plan: {} features from {} of {} columns, {} hash, batches of {} rows, {} tasks",
        handler.graph().executionOrder().size(),
        columns.size(),
        source.schema().size(),
        Messages.name(handler.options().hash()),
        handler.batchRows(),
        input.getNumPartitions());
    return input.mapPartitionsWithIndex(
        (partition, batches) ->
            singletonList(
                    new FeatureTask(spec.value(), partition, batches, counting, sink).output())
                .iterator(),
        false);
  }

  private Broadcast<TaskSpec> broadcastSpec(Set<String> exactReserves) {
    return scope.broadcast(new TaskSpec(scope, source, bound, columns(), exactReserves));
  }
}
