package io.featuregen.spark.exec;

import static java.util.Collections.singletonList;

import io.featuregen.spark.catalyst.RowDigest;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The output of a job, stored on the executors' disks. Spark recomputes a lost partition, perhaps
 * with other rows or in another order, so each reader checks a partition against the digest that
 * was taken when the rows were counted.
 */
public final class StoredRows implements AutoCloseable {
  /** Each partition holds its rows, and then its packed counts. */
  private final JavaRDD<Object> stored;

  private final StructType schema;
  private JobCounts counts = new JobCounts();
  private RowDigest[] digests = {};

  private interface Match extends Serializable {
    boolean test(RowDigest counted, RowDigest read);
  }

  /** Computes and counts all rows. */
  public StoredRows(FeatureJob job) throws IOException {
    StructType columns = job.bound().storedSchema();
    schema = columns;
    stored =
        job.tasks().flatMap(task -> rowsAndCounts(task, columns)).persist(StorageLevel.DISK_ONLY());
    try {
      recount();
    } catch (Exception e) {
      close();
      throw e;
    }
  }

  public JobCounts counts() {
    return counts;
  }

  public StructType schema() {
    return schema;
  }

  /**
   * Returns the stored rows. A task throws a {@link RowsChangedException} if its rows are not the
   * ones that were counted.
   */
  public JavaRDD<InternalRow> rows() {
    return checked(RowDigest::hasSameRows);
  }

  /**
   * Returns the stored rows. A task throws a {@link RowsChangedException} if its rows, or their
   * order, differ from what was counted.
   */
  JavaRDD<InternalRow> rowsInOrder() {
    return checked(RowDigest::hasSameOrder);
  }

  /** How many rows each partition has. */
  long[] sizes() {
    return Arrays.stream(digests).mapToLong(RowDigest::rows).toArray();
  }

  /** Counts the rows as they are stored now. Only lost partitions are computed again. */
  void recount() {
    Written<Tuple2<Integer, RowDigest>> all =
        Written.by(stored.mapPartitionsWithIndex(StoredRows::count, false));
    counts = all.counts();
    digests = new RowDigest[stored.getNumPartitions()];
    all.items().forEach(partition -> digests[partition._1()] = partition._2());
  }

  @Override
  public void close() {
    stored.unpersist(false);
  }

  private JavaRDD<InternalRow> checked(Match match) {
    RowDigest[] counted = digests;
    return stored.mapPartitionsWithIndex(
        (partition, elements) -> check(elements, counted[partition], match), false);
  }

  private static Iterator<Object> rowsAndCounts(TaskOutput task, StructType schema) {
    Iterator<InternalRow> rows = task.rows(schema);
    return new PullIterator<Object>() {
      private boolean ended;

      @Override
      protected @Nullable Object pull() throws IOException {
        if (ended) {
          return null;
        }
        ended = !rows.hasNext();
        return ended ? TaskResults.pack(task.counts()) : rows.next();
      }
    };
  }

  private static Iterator<Written<Tuple2<Integer, RowDigest>>> count(
      int partition, Iterator<Object> elements) {
    RowDigest digest = new RowDigest();
    Object next = elements.next();
    for (; next instanceof InternalRow; next = elements.next()) {
      digest.add((InternalRow) next);
    }
    JobCounts counts = TaskResults.unpack((byte[]) next);
    return singletonList(new Written<>(counts, singletonList(new Tuple2<>(partition, digest))))
        .iterator();
  }

  private static Iterator<InternalRow> check(
      Iterator<Object> elements, RowDigest counted, Match match) {
    RowDigest read = new RowDigest();
    return new PullIterator<InternalRow>() {
      @Override
      protected @Nullable InternalRow pull() {
        Object next = elements.next();
        if (next instanceof InternalRow && read.rows() < counted.rows()) {
          read.add((InternalRow) next);
          return (InternalRow) next;
        }
        if (next instanceof InternalRow || !match.test(counted, read)) {
          throw new RowsChangedException();
        }
        return null;
      }
    };
  }
}
