package io.featuregen.spark.exec;

import static java.util.Collections.emptyList;
import static java.util.Collections.unmodifiableList;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * The items that tasks have written, together with the tasks' counts. The two travel together, so
 * the counts and the rejected rows of a partition always come from the attempt whose rows are
 * published.
 *
 * @param <T> a file, a block, or whatever else a task writes
 */
public final class Written<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final JobCounts counts;
  private final ArrayList<T> items;

  public Written(JobCounts counts, List<T> items) {
    this.counts = counts;
    this.items = new ArrayList<>(items);
  }

  /** Runs the tasks, and adds up their results. */
  public static <T extends Serializable> Written<T> by(JavaRDD<Written<T>> tasks) {
    return TaskResults.merge(tasks, new Written<T>(new JobCounts(), emptyList()), Written::add);
  }

  public JobCounts counts() {
    return counts;
  }

  /** Returns the written files or blocks, in no particular order. */
  public List<T> items() {
    return unmodifiableList(items);
  }

  private Written<T> add(Written<T> other) {
    counts.add(other.counts);
    items.addAll(other.items);
    return this;
  }
}
