package io.featuregen.spark.format;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.exec.TaskResults;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;

/** Looks at each of many files or ranges: on the driver if that is quick, and else in tasks. */
public final class Inspection {
  private static final int MAX_ON_DRIVER = 32;
  private static final int TASKS_PER_CORE = 4;

  /**
   * Each task returns the schemas that it has found, so the number of tasks must not grow with the
   * cluster.
   */
  private static final int MAX_TASKS_FOR_FILES = 64;

  /** Inspects one file or range, and returns what it has found. */
  public interface Inspector<T, R> extends Serializable {
    R inspect(T item, Configuration conf) throws IOException;
  }

  private Inspection() {}

  /** Looks at the head or the footer of each file. Any failure names the file. */
  public static <R> List<R> ofFiles(
      JobScope scope, List<DataFile> files, Inspector<DataFile, R> inspector) {
    Inspector<DataFile, R> named =
        (file, conf) -> naming(file, () -> inspector.inspect(file, conf));
    return files.size() <= MAX_ON_DRIVER
        ? inspectAll(files.iterator(), scope.hadoopConf(), named)
        : inTasks(scope, files, MAX_TASKS_FOR_FILES, named);
  }

  /**
   * Inspects the items in tasks, and returns their results in order. This is for work that reads
   * whole ranges and has a small result for each.
   */
  public static <T, R> List<R> inTasks(JobScope scope, List<T> items, Inspector<T, R> inspector) {
    return inTasks(scope, items, Integer.MAX_VALUE, inspector);
  }

  /**
   * Inspects the items in tasks, and returns one merged result. This is for work that reads whole
   * ranges. Each task merges its results into its own copy of {@code empty}.
   */
  public static <T, R extends Serializable> R merged(
      JobScope scope,
      List<T> items,
      Inspector<T, R> inspector,
      R empty,
      TaskResults.Merge<R> merge) {
    SharedConf conf = scope.sharedConf();
    JavaRDD<R> results =
        scope
            .context()
            .parallelize(items, taskCount(scope, items))
            .mapPartitions(
                part -> {
                  R merged = empty;
                  while (part.hasNext()) {
                    merged = merge.apply(merged, inspector.inspect(part.next(), conf.get()));
                  }
                  return singletonList(merged).iterator();
                });
    return TaskResults.merge(results, empty, merge);
  }

  private static <T, R> List<R> inTasks(
      JobScope scope, List<T> items, int maxTasks, Inspector<T, R> inspector) {
    if (items.isEmpty()) {
      return emptyList();
    }
    SharedConf conf = scope.sharedConf();
    return scope
        .context()
        .parallelize(items, Math.min(maxTasks, taskCount(scope, items)))
        .mapPartitions(part -> inspectAll(part, conf.get(), inspector).iterator())
        .collect();
  }

  private static int taskCount(JobScope scope, List<?> items) {
    return Math.max(
        1, Math.min(items.size(), TASKS_PER_CORE * scope.context().defaultParallelism()));
  }

  /**
   * Runs {@code work} and returns its result. Any failure is rethrown as an error that names the
   * file.
   */
  public static <R> R naming(DataFile file, Callable<R> work) {
    try {
      return work.call();
    } catch (Exception | OutOfMemoryError e) {
      throw file.failure(e);
    }
  }

  /**
   * Inspects each item in turn. Equal results share one object, so that the schema of thousands of
   * files is serialized once.
   */
  private static <T, R> List<R> inspectAll(
      Iterator<T> items, Configuration conf, Inspector<T, R> inspector) {
    Map<R, R> distinct = new HashMap<>();
    List<R> results = new ArrayList<>();
    try {
      while (items.hasNext()) {
        results.add(
            distinct.computeIfAbsent(inspector.inspect(items.next(), conf), result -> result));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return results;
  }
}
