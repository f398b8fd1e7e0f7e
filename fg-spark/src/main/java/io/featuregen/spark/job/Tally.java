package io.featuregen.spark.job;

import static java.util.Collections.unmodifiableMap;

import io.featuregen.core.stats.FeatureStats;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.spark.util.AccumulatorV2;

/** What tasks have counted. A partition counts once, however often it was computed. */
public final class Tally extends AccumulatorV2<Tally, Tally> {
  private static final long serialVersionUID = 1L;

  private final BitSet partitions = new BitSet();
  private final LinkedHashMap<String, FeatureStats> features = new LinkedHashMap<>();
  private final TreeMap<Integer, Long> rejectingAttempts = new TreeMap<>();
  private final TreeMap<Integer, String> firstFaults = new TreeMap<>();
  long rowsIn;
  long rowsOut;
  long rowsRejected;
  long rowsBad;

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

  /** The message of the first bad row; empty if there was none. */
  public String firstFault() {
    return firstFaults.isEmpty() ? "" : firstFaults.firstEntry().getValue();
  }

  public FeatureStats feature(String name) {
    return features.computeIfAbsent(name, absent -> new FeatureStats());
  }

  /** For each partition that rejected rows, the task attempt whose file counts. */
  public Map<Integer, Long> rejectingAttempts() {
    return unmodifiableMap(rejectingAttempts);
  }

  void noteFault(int partition, Supplier<String> message) {
    rowsBad++;
    firstFaults.computeIfAbsent(partition, absent -> message.get());
  }

  void finish(int partition, long attempt) {
    partitions.set(partition);
    if (rowsRejected > 0) {
      rejectingAttempts.put(partition, attempt);
    }
  }

  @Override
  public synchronized void add(Tally other) {
    if (!partitions.intersects(other.partitions)) {
      partitions.or(other.partitions);
      other.features.forEach((name, stats) -> feature(name).merge(stats));
      rejectingAttempts.putAll(other.rejectingAttempts);
      firstFaults.putAll(other.firstFaults);
      rowsIn += other.rowsIn;
      rowsOut += other.rowsOut;
      rowsRejected += other.rowsRejected;
      rowsBad += other.rowsBad;
    }
  }

  @Override
  public void merge(AccumulatorV2<Tally, Tally> other) {
    add(other.value());
  }

  @Override
  public boolean isZero() {
    return partitions.isEmpty();
  }

  @Override
  public Tally copy() {
    Tally copy = new Tally();
    copy.add(this);
    return copy;
  }

  @Override
  public Tally copyAndReset() {
    return new Tally();
  }

  @Override
  public void reset() {
    throw new UnsupportedOperationException("A tally serves one run");
  }

  @Override
  public Tally value() {
    return this;
  }

  @Override
  public String toString() {
    return rowsIn + " rows";
  }
}
