package io.featuregen.spark.job;

import static java.util.Arrays.asList;

import io.featuregen.core.plan.Execution;
import io.featuregen.core.plan.Plan;
import io.featuregen.spark.catalyst.OutputRows;
import io.featuregen.spark.catalyst.RowBatch;
import io.featuregen.spark.catalyst.SparkTypes;
import java.io.IOException;
import java.util.BitSet;
import java.util.Iterator;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Computes the features of one partition, and hands them on as chunks of good rows. */
final class FeatureTask extends Pull<Chunk> {
  private final Iterator<RowBatch> batches;
  private final int partition;
  private final @Nullable Tally total;
  private final Tally tally = new Tally();
  private final BadRows badRows;
  private final Execution execution;
  private final BatchSource source;
  private final OutputRows output;
  private final int batchRows;
  private final int malformedColumn;

  /** The rows of the current batch that are not passed on. */
  private final BitSet rejected = new BitSet();

  private @Nullable RowBatch batch;
  private int next;

  FeatureTask(
      TaskSpec spec,
      int partition,
      Iterator<RowBatch> batches,
      @Nullable Tally total,
      @Nullable Rejects rejects) {
    this.batches = batches;
    this.partition = partition;
    this.total = total;
    StructType schema = spec.schema;
    Plan plan = new Plan(spec.handler.recipe().graph(), SparkTypes.columns(schema));
    execution = new Execution(plan, spec.layout);
    source = new BatchSource(plan, schema);
    output = new OutputRows(schema, spec.reserves, execution.outputs());
    batchRows = spec.handler.batchRows();
    malformedColumn = asList(schema.fieldNames()).indexOf(Marks.MALFORMED);
    badRows = new BadRows(spec, rejects, partition, tally);
    Cleanup.atTaskEnd(badRows::close);
  }

  @Override
  protected @Nullable Chunk pull() throws IOException {
    while (true) {
      next = rejected.nextClearBit(next);
      if (batch != null && next < batch.rows()) {
        Chunk chunk = compute(batch);
        if (chunk != null) {
          return chunk;
        }
      } else if (batches.hasNext()) {
        start(batches.next());
      } else {
        finish();
        return null;
      }
    }
  }

  private void start(RowBatch fresh) throws IOException {
    batch = fresh;
    next = 0;
    rejected.clear();
    tally.rowsIn += fresh.rows();
    for (int row = 0; malformedColumn >= 0 && row < fresh.rows(); row++) {
      String reason = fresh.text(malformedColumn, row);
      if (reason != null) {
        badRows.malformed(fresh, row, reason);
        rejected.set(row);
      }
    }
  }

  /** Null if rows turned out to be rejected; the good ones between them are then computed anew. */
  private @Nullable Chunk compute(RowBatch current) throws IOException {
    int from = next;
    int stop = rejected.nextSetBit(from);
    int to = from + Math.min(batchRows, (stop < 0 ? current.rows() : stop) - from);
    long position = tally.rowsIn - current.rows() + from;
    int count = execution.run(source.over(current), from, to, position);
    if (!execution.badValues().isEmpty()) {
      badRows.badValues(current, from, execution.badValues(), rejected);
      if (rejected.nextSetBit(from) != stop) {
        return null;
      }
    }
    if (total != null) {
      execution.record(tally::feature);
    }
    tally.rowsOut += count;
    next += count;
    return new Chunk(current, from, count, execution, output);
  }

  private void finish() throws IOException {
    badRows.close();
    if (total != null) {
      tally.finish(partition, TaskContext.get().taskAttemptId());
      total.add(tally);
    }
  }
}
