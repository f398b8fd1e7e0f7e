package io.featuregen.spark.exec;

import static java.util.Collections.unmodifiableMap;

import io.featuregen.core.stats.FeatureStats;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.spark.util.AccumulatorV2;

/** What tasks have counted. A partition counts once, however often it was computed. */
public final class JobCounts extends AccumulatorV2<JobCounts, JobCounts> {
  private static final long serialVersionUID = 1L;

  private final BitSet partitions = new BitSet();
  private final LinkedHashMap<String, FeatureStats> features = new LinkedHashMap<>();
  private final TreeMap<Integer, Long> rejectingAttempts = new TreeMap<>();
  private final TreeMap<Integer, String> firstErrors = new TreeMap<>();
  long rowsIn;
  long rowsOut;
  long rowsRejected;
  long rowsBad;
  long rowsSkipped;

  public long rowsIn() {
    return rowsIn;
  }

  public long rowsOut() {
    return rowsOut;
  }

  public long rowsRejected() {
    return rowsRejected;
  }

  /** The rows that were malformed or held a bad value, whether they were written or rejected. */
  public long rowsBad() {
    return rowsBad;
  }

  /** The lines of a CSV that held nothing but separators. They are not among the rows. */
  public long rowsSkipped() {
    return rowsSkipped;
  }

  /** The message of the first bad row; empty if there was none. */
  public String firstError() {
    return firstErrors.isEmpty() ? "" : firstErrors.firstEntry().getValue();
  }

  public FeatureStats feature(String name) {
    return features.computeIfAbsent(name, absent -> new FeatureStats());
  }

  /** For each partition that rejected rows, the task attempt whose file counts. */
  public Map<Integer, Long> rejectingAttempts() {
    return unmodifiableMap(rejectingAttempts);
  }

  void noteBadRow(int partition, Supplier<String> message) {
    rowsBad++;
    firstErrors.computeIfAbsent(partition, absent -> message.get());
  }

  void finish(int partition, long attempt) {
    partitions.set(partition);
    if (rowsRejected > 0) {
      rejectingAttempts.put(partition, attempt);
    }
  }

  @Override
  public synchronized void add(JobCounts other) {
    if (!partitions.intersects(other.partitions)) {
      partitions.or(other.partitions);
      other.features.forEach((name, stats) -> feature(name).merge(stats));
      rejectingAttempts.putAll(other.rejectingAttempts);
      firstErrors.putAll(other.firstErrors);
      rowsIn += other.rowsIn;
      rowsOut += other.rowsOut;
      rowsRejected += other.rowsRejected;
      rowsBad += other.rowsBad;
      rowsSkipped += other.rowsSkipped;
    }
  }

  @Override
  public void merge(AccumulatorV2<JobCounts, JobCounts> other) {
    add(other.value());
  }

  @Override
  public boolean isZero() {
    return partitions.isEmpty();
  }

  @Override
  public JobCounts copy() {
    JobCounts copy = new JobCounts();
    copy.add(this);
    return copy;
  }

  @Override
  public JobCounts copyAndReset() {
    return new JobCounts();
  }

  @Override
  public void reset() {
    throw new UnsupportedOperationException("The counts serve one run");
  }

  @Override
  public JobCounts value() {
    return this;
  }

  @Override
  public String toString() {
    return rowsIn + " rows";
  }
}
