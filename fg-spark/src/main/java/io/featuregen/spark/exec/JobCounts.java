package io.featuregen.spark.exec;

import static java.util.Collections.unmodifiableMap;

import io.featuregen.core.stats.FeatureStats;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The row counts and feature statistics of one task, or of several tasks together. */
public final class JobCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final LinkedHashMap<String, FeatureStats> features = new LinkedHashMap<>();
  private final TreeMap<Integer, Long> rejectingAttempts = new TreeMap<>();
  private int firstBadPartition = Integer.MAX_VALUE;
  private String firstError = "";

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

  /**
   * Returns the number of rows that were malformed or held a bad value, whether they were written
   * or rejected.
   */
  public long rowsBad() {
    return rowsBad;
  }

  /**
   * Returns the number of CSV lines that held nothing but separators. Such lines are not counted as
   * rows.
   */
  public long rowsSkipped() {
    return rowsSkipped;
  }

  /** The message of the first bad row; empty if there was none. */
  public String firstError() {
    return firstError;
  }

  public FeatureStats feature(String name) {
    return features.computeIfAbsent(name, absent -> new FeatureStats());
  }

  /**
   * Returns, for each partition that rejected rows, the id of the task attempt whose file of
   * rejected rows is kept.
   */
  public Map<Integer, Long> rejectingAttempts() {
    return unmodifiableMap(rejectingAttempts);
  }

  void noteBadRow(int partition, Supplier<String> message) {
    rowsBad++;
    if (partition < firstBadPartition) {
      firstBadPartition = partition;
      firstError = message.get();
    }
  }

  void finish(int partition, long attempt) {

    if (rowsRejected > 0) {
      rejectingAttempts.put(partition, attempt);
    }
  }

  /** Adds the counts of other partitions to this object, and returns this object. */
  public JobCounts add(JobCounts other) {
    other.features.forEach((name, stats) -> feature(name).merge(stats));
    rejectingAttempts.putAll(other.rejectingAttempts);
    if (other.firstBadPartition < firstBadPartition) {
      firstBadPartition = other.firstBadPartition;
      firstError = other.firstError;
    }
    rowsIn += other.rowsIn;
    rowsOut += other.rowsOut;
    rowsRejected += other.rowsRejected;
    rowsBad += other.rowsBad;
    rowsSkipped += other.rowsSkipped;
    return this;
  }
}
