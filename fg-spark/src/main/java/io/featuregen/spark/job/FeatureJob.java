package io.featuregen.spark.job;

import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.catalyst.Scans;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The features of an input, not yet computed. A sink takes them as chunks or as a dataset. */
public final class FeatureJob {
  private final Dataset<Row> input;
  private final Binding binding;
  private final Policy policy;
  private final @Nullable Tally tally;
  private final @Nullable Rejects rejects;

  /** A job that counts nothing, and sets nothing aside. */
  public FeatureJob(Dataset<Row> samples, Binding binding, Policy policy) {
    this(samples, binding, policy, null, null);
  }

  /** With {@code rejects} it reads all columns, since a rejected row is kept whole. */
  public FeatureJob(
      Dataset<Row> samples,
      Binding binding,
      Policy policy,
      @Nullable Tally tally,
      @Nullable Rejects rejects) {
    this.input = rejects == null ? Frames.select(samples, binding.neededColumns()) : samples;
    this.binding = binding;
    this.policy = policy;
    this.tally = tally;
    this.rejects = rejects;
  }

  public SparkSession spark() {
    return input.sparkSession();
  }

  public Binding binding() {
    return binding;
  }

  public JavaRDD<Chunk> chunks() {
    Broadcast<TaskSpec> spec =
        Frames.context(spark()).broadcast(new TaskSpec(binding, input.schema(), policy));
    Tally total = tally;
    Rejects aside = rejects;
    return Scans.of(input, binding.handler().batchRows())
        .mapPartitionsWithIndex(
            (partition, batches) -> new FeatureTask(spec.value(), partition, batches, total, aside),
            false);
  }

  public Dataset<Row> toDataset() {
    return Frames.of(spark(), chunks().flatMap(Chunk::asRows), binding.outputSchema());
  }
}
