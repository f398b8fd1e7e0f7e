package io.featuregen.spark.exec;

import static java.util.Collections.emptyIterator;
import static java.util.Collections.singletonList;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.xerial.snappy.SnappyInputStream;
import org.xerial.snappy.SnappyOutputStream;
import scala.Tuple2;

/**
 * Merges the results of a job's tasks on the executors. The driver receives at most {@value
 * #FAN_IN} results, however many tasks there are, and each task counts once, however often it has
 * run.
 */
public final class TaskResults {
  private static final int FAN_IN = 16;

  /**
   * Merges the second result into the first. The outcome must not depend on the order of the
   * results.
   */
  public interface Merge<R> extends Serializable {
    R apply(R into, R other);
  }

  private TaskResults() {}

  /**
   * Runs the tasks, each of which gives at most one result, and merges the results into {@code
   * total}.
   */
  public static <R extends Serializable> R merge(JavaRDD<R> results, R total, Merge<R> merge) {
    JavaRDD<byte[]> packed = results.map(TaskResults::pack);
    JavaRDD<byte[]> level = packed;
    try {
      if (packed.getNumPartitions() > FAN_IN) {
        // Without a second copy of its results, all tasks of an executor that dies would run again.
        packed
            .persist(
                packed.context().isLocal() ? StorageLevel.DISK_ONLY() : StorageLevel.DISK_ONLY_2())
            .count();
      }
      while (level.getNumPartitions() > FAN_IN) {
        level = mergeNeighbours(level, merge);
      }
      R merged = total;
      for (byte[] result : level.collect()) {
        merged = merge.apply(merged, TaskResults.<R>unpack(result));
      }
      return merged;
    } finally {
      packed.unpersist(false);
    }
  }

  /**
   * Serializes and compresses a result, so that a sketch that is mostly empty takes little room.
   */
  public static byte[] pack(Serializable result) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream output = new ObjectOutputStream(new SnappyOutputStream(bytes))) {
      output.writeObject(result);
    }
    return bytes.toByteArray();
  }

  /** Restores a result that a task of this job has packed. */
  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // The caller packed the result, and so knows its type.
  public static <R> R unpack(byte[] packed) {
    try (ObjectInputStream input =
        new ObjectInputStream(new SnappyInputStream(new ByteArrayInputStream(packed)))) {
      return (R) input.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Cannot read the result of a task", e);
    }
  }

  private static <R extends Serializable> JavaRDD<byte[]> mergeNeighbours(
      JavaRDD<byte[]> results, Merge<R> merge) {
    return results
        .mapToPair(result -> new Tuple2<>(TaskContext.getPartitionId() / FAN_IN, result))
        .partitionBy(new HashPartitioner((results.getNumPartitions() - 1) / FAN_IN + 1))
        .values()
        .mapPartitions(group -> mergeAll(group, merge));
  }

  private static <R extends Serializable> Iterator<byte[]> mergeAll(
      Iterator<byte[]> results, Merge<R> merge) throws IOException {
    if (!results.hasNext()) {
      return emptyIterator();
    }
    R merged = unpack(results.next());
    while (results.hasNext()) {
      merged = merge.apply(merged, TaskResults.<R>unpack(results.next()));
    }
    return singletonList(pack(merged)).iterator();
  }
}
