package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.singletonList;

import com.aliyun.odps.data.ArrayRecord;
import com.aliyun.odps.data.RecordWriter;
import com.aliyun.odps.tunnel.TableTunnel;
import com.aliyun.odps.tunnel.TunnelException;
import io.featuregen.spark.catalyst.RowSpool;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.sql.catalyst.InternalRow;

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

  BlockUpload(
      OdpsTable table, Map<String, String> partition, String sessionId, RecordFiller filler) {
    this.table = table;
    this.partition = new LinkedHashMap<>(partition);
    this.sessionId = sessionId;
    this.filler = filler;
  }

  /** Returns the block's id, or nothing if there were no rows. */
  Iterator<Long> send(int block, Iterator<InternalRow> rows) throws IOException {
    // The server cuts off a writer that falls silent, so the rows are computed first.
    try (RowSpool spool = new RowSpool(filler.columns())) {
      spool.fill(rows);
      if (spool.rows() == 0) {
        return Collections.emptyIterator();
      }
      AtomicLong sent = new AtomicLong();
      return singletonList(
              table.service.call(
                  "upload to " + table.name, sent::get, () -> upload(block, spool, sent)))
          .iterator();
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
