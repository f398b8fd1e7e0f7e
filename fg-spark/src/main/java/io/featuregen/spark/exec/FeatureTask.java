package io.featuregen.spark.exec;

import static java.util.Arrays.asList;

import io.featuregen.core.exec.Execution;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.spark.catalyst.OutputRows;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.catalyst.Streams;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import io.featuregen.spark.task.TaskCleanup;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Computes the features of one partition, and hands them on as batches of good rows. */
final class FeatureTask extends PullIterator<OutputBatch> {
  /** What a task counts. Counting features takes time, and only a report needs it. */
  enum Counting {
    ROWS_ONLY,
    FEATURES
  }

  /**
   * A row's position, which seeds {@code rnd()}, has this many low bits for the row's number within
   * its partition. The partition's number lies above them.
   */
  private static final int ROW_BITS = 40;

  /**
   * An odd multiplier that spreads the numbers of a stream's micro-batches over all positions, so
   * that each draws other random numbers.
   */
  private static final long MICRO_BATCH_STRIDE = 0x9E3779B97F4A7C15L;

  private final Iterator<InputBatch> batches;
  private final long firstPosition;
  private final int partition;
  private final Counting counting;
  private final JobCounts counts = new JobCounts();
  private final BadRows badRows;
  private final Execution execution;
  private final int[] inputs;
  private final TaskSpec spec;
  private final OutputRows output;
  private final int batchRows;

  /** The rows of the current batch that are not passed on. */
  private final BitSet rejected = new BitSet();

  /**
   * The reserves of the current batch, followed by the column by which rows are grouped, if there
   * is one.
   */
  private final List<BatchColumn> copied = new ArrayList<>();

  private @Nullable InputBatch batch;
  private int next;

  FeatureTask(
      TaskSpec spec,
      int partition,
      Iterator<InputBatch> batches,
      Counting counting,
      @Nullable RejectSink rejects) {
    this.batches = batches;
    this.partition = partition;
    this.counting = counting;
    firstPosition = ((long) partition << ROW_BITS) + Streams.microBatch() * MICRO_BATCH_STRIDE;
    StructType schema = spec.schema;
    Plan plan = spec.handler().plan(SparkTypes.columns(schema));
    execution = new Execution(plan, spec.layout, asList(spec.reservedText));
    inputs = plan.columns().stream().map(SchemaField::name).mapToInt(schema::fieldIndex).toArray();
    this.spec = spec;
    output = OutputBatch.viewOf(spec.reserves.length, execution.outputs());
    batchRows = spec.handler().batchRows();
    badRows = new BadRows(spec, rejects, partition, counts);
    TaskCleanup.atTaskEnd(badRows::close);
  }

  TaskOutput output() {
    return new TaskOutput(partition, this, counts);
  }

  @Override
  protected @Nullable OutputBatch pull() throws IOException {
    while (true) {
      next = rejected.nextClearBit(next);
      if (batch != null && next < batch.rows()) {
        OutputBatch computed = compute(batch);
        if (computed != null) {
          return computed;
        }
      } else if (batches.hasNext()) {
        start(batches.next());
      } else {
        finish();
        return null;
      }
    }
  }

  private void start(InputBatch fresh) throws IOException {
    batch = fresh;
    next = 0;
    rejected.clear();
    counts.rowsIn += fresh.rows();
    counts.rowsSkipped += fresh.skippedRows();
    copied.clear();
    for (int i = 0; i < spec.reserves.length; i++) {
      BatchColumn cells = fresh.column(spec.reserves[i]);
      LabelColumn label = spec.labels[i];
      copied.add(label == null ? cells : label.convert(fresh, cells));
    }
    if (spec.groupColumn >= 0) {
      copied.add(fresh.column(spec.groupColumn));
    }
    badRows.malformed(fresh);
    fresh.malformed().keySet().forEach(rejected::set);
  }

  /** Computes the next rows, and returns the good ones, or null if there are none. */
  private @Nullable OutputBatch compute(InputBatch current) throws IOException {
    int from = next;
    long position = firstPosition + counts.rowsIn - current.rows() + from;
    next +=
        execution.run(
            current.loader(inputs), from, Math.min(current.rows(), from + batchRows), position);
    badRows.badValues(current, from, execution.badValues(), rejected);
    int count = next - from - rejected.get(from, next).cardinality();
    if (count == 0) {
      return null;
    }
    List<BatchColumn> kept = new ArrayList<>(copied);
    boolean whole = count == next - from;
    if (!whole) {
      int[] good = IntStream.range(from, next).filter(row -> !rejected.get(row)).toArray();
      kept.replaceAll(column -> column.select(good));
      execution.select(Arrays.stream(good).map(row -> row - from).toArray(), count);
    }
    if (counting == Counting.FEATURES) {
      execution.record(counts::feature);
    }
    counts.rowsOut += count;
    return new OutputBatch(kept, whole ? from : 0, count, execution.outputs(), output);
  }

  private void finish() throws IOException {
    execution.finishRecording();
    badRows.close();
    counts.finish(partition, TaskContext.get().taskAttemptId());
  }
}
