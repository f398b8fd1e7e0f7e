package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import com.aliyun.odps.data.ArrayRecord;
import com.aliyun.odps.data.RecordWriter;
import com.aliyun.odps.tunnel.TableTunnel;
import com.aliyun.odps.tunnel.TunnelException;
import io.featuregen.spark.catalyst.RowDigest;
import io.featuregen.spark.catalyst.RowSpool;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.RowsChangedException;
import io.featuregen.spark.exec.Written;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.CollectionAccumulator;
import scala.Tuple2;

/**
 * Sends each partition as the block of the same number. A commit takes every block that the server
 * has, so a retried task must replace its earlier attempt's block rather than add one.
 */
final class BlockUpload implements Serializable {
  private static final long serialVersionUID = 1L;

  private final OdpsTable table;
  private final LinkedHashMap<String, String> partition;
  private final String sessionId;
  private final RecordFiller filler;

  /** What each attempt has sent, by block. The server keeps the one that came last. */
  private final CollectionAccumulator<Tuple2<Integer, RowDigest>> attempts;

  /** The rows of a partition, and its counts, which are complete once the rows have been read. */
  static final class Part {
    final Iterator<InternalRow> rows;
    final Supplier<JobCounts> counts;

    Part(Iterator<InternalRow> rows, Supplier<JobCounts> counts) {
      this.rows = rows;
      this.counts = counts;
    }
  }

  BlockUpload(
      OdpsTable table,
      Map<String, String> partition,
      String sessionId,
      RecordFiller filler,
      CollectionAccumulator<Tuple2<Integer, RowDigest>> attempts) {
    this.attempts = attempts;
    this.table = table;
    this.partition = new LinkedHashMap<>(partition);
    this.sessionId = sessionId;
    this.filler = filler;
  }

  /**
   * Sends some partitions as one block. The result holds the block's id, unless there were no rows.
   */
  Iterator<Written<Long>> send(int block, Iterator<Part> parts) throws IOException {
    JobCounts counts = new JobCounts();
    RowDigest digest = new RowDigest();
    // The server cuts off a writer that falls silent, so the rows are computed first.
    try (RowSpool spool = new RowSpool(filler.columns())) {
      while (parts.hasNext()) {
        Part part = parts.next();
        spool.append(
            PullIterator.map(
                part.rows,
                row -> {
                  digest.add(row);
                  return row;
                }));
        counts.add(part.counts.get());
      }
      AtomicLong sent = new AtomicLong();
      List<Long> ids =
          spool.rows() == 0
              ? emptyList()
              : singletonList(
                  table.service.call(
                      "upload to " + table.name, sent::get, () -> upload(block, spool, sent)));
      attempts.add(new Tuple2<>(block, digest));
      return singletonList(new Written<>(counts, ids)).iterator();
    }
  }

  /**
   * Refuses an upload in which two attempts at a block had other rows, since either may be the one
   * that stands.
   */
  void requireSameAttempts() {
    Map<Integer, RowDigest> first = new HashMap<>();
    for (Tuple2<Integer, RowDigest> attempt : attempts.value()) {
      if (!first.computeIfAbsent(attempt._1(), block -> attempt._2()).hasSameRows(attempt._2())) {
        throw new RowsChangedException();
      }
    }
  }

  private long upload(int block, RowSpool spool, AtomicLong sent)
      throws TunnelException, IOException {
    TableTunnel.UploadSession session = table.joinUpload(partition, sessionId);
    ArrayRecord record = (ArrayRecord) session.newRecord();
    // Closing publishes the block, so a writer that has failed is never closed.
    RecordWriter writer = session.openRecordWriter(block, true);
    spool.replay(
        row -> {
          if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
          }
          filler.fill(record, row);
          writer.write(record);
          sent.incrementAndGet();
        });
    writer.close();
    return block;
  }
}
