package io.featuregen.spark.exec;

import io.featuregen.core.FgHandler;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The features of an input, not yet computed. A target takes them as batches or as rows. */
public final class FeatureJob {
  private static final Logger LOG = LoggerFactory.getLogger(FeatureJob.class);

  private final JobScope scope;
  private final SourceTable source;
  private final Binding binding;
  private final @Nullable JobCounts counts;
  private final @Nullable RejectSink rejects;

  /**
   * Without {@code counts} it counts nothing, and without {@code rejects} it can set no row aside.
   */
  public FeatureJob(
      JobScope scope,
      SourceTable source,
      Binding binding,
      @Nullable JobCounts counts,
      @Nullable RejectSink rejects) {
    this.scope = scope;
    this.source = source;
    this.binding = binding;
    this.counts = counts;
    this.rejects = rejects;
  }

  public Binding binding() {
    return binding;
  }

  public JavaRDD<OutputBatch> batches() throws IOException {
    List<String> columns =
        rejects != null && rejects.needsAllColumns()
            ? binding.allColumns()
            : binding.neededColumns();
    FgHandler handler = binding.handler();
    Broadcast<TaskSpec> spec = scope.broadcast(new TaskSpec(scope, source, binding, columns));
    JobCounts total = counts;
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
        (partition, batches) -> new FeatureTask(spec.value(), partition, batches, total, sink),
        false);
  }

  /** The rows are reused: copy those that are kept. */
  public JavaRDD<InternalRow> rows() throws IOException {
    return batches().flatMap(OutputBatch::rowIterator);
  }

  /** The rows, kept on the executors' disks. They are all computed before this returns. */
  public JavaRDD<InternalRow> storedRows() throws IOException {
    JavaRDD<InternalRow> stored = scope.persist(Datasets.copies(rows(), binding.storedSchema()));
    stored.count();
    return stored;
  }

  public Dataset<Row> toDataset() throws IOException {
    return Datasets.of(scope.spark(), rows(), binding.outputSchema());
  }
}
