package io.featuregen.spark.maxcompute;

import static java.util.Collections.singletonList;

import com.aliyun.odps.Column;
import com.aliyun.odps.data.Record;
import com.aliyun.odps.data.RecordWriter;
import com.aliyun.odps.tunnel.TableTunnel;
import com.aliyun.odps.tunnel.TunnelException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Plain;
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
import org.apache.spark.sql.types.StructType;

/**
 * Sends each partition as the block of the same number. A commit takes every block that the server
 * has, so a retried task must replace its earlier attempt's block rather than add one.
 */
final class BlockUpload implements Serializable {
  private static final long serialVersionUID = 1L;

  private final OdpsTable table;
  private final LinkedHashMap<String, String> partition;
  private final String sessionId;
  private final StructType schema;
  private final int[] places;

  /** {@code places} has the place in a row of each column of the table. */
  BlockUpload(
      OdpsTable table,
      Map<String, String> partition,
      String sessionId,
      StructType schema,
      int[] places) {
    this.table = table;
    this.partition = new LinkedHashMap<>(partition);
    this.sessionId = sessionId;
    this.schema = schema;
    this.places = places;
  }

  /** Returns the block's id, or nothing if there were no rows. */
  Iterator<Long> send(int block, Iterator<InternalRow> rows) throws IOException {
    // The server cuts off a writer that falls silent, so the rows are computed first.
    try (RowSpool spool = new RowSpool(schema.size())) {
      spool.fill(rows);
      if (spool.rows() == 0) {
        return Collections.emptyIterator();
      }
      AtomicLong furthest = new AtomicLong();
      return singletonList(
              table.service.call(
                  "upload to " + table.name, furthest::get, () -> upload(block, spool, furthest)))
          .iterator();
    }
  }

  private long upload(int block, RowSpool spool, AtomicLong furthest)
      throws TunnelException, IOException {
    TableTunnel.UploadSession session = table.joinUpload(partition, sessionId);
    Record record = session.newRecord();
    long[] sent = {0};
    // Closing publishes the block, so a writer that has failed is never closed.
    RecordWriter writer = session.openRecordWriter(block, true);
    spool.replay(
        row -> {
          if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
          }
          fill(record, row);
          writer.write(record);
          furthest.accumulateAndGet(++sent[0], Math::max);
        });
    writer.close();
    return block;
  }

  private void fill(Record record, InternalRow row) {
    Column[] columns = record.getColumns();
    for (int i = 0; i < places.length; i++) {
      try {
        record.set(
            i,
            OdpsValues.toOdps(
                row, places[i], schema.fields()[places[i]].dataType(), columns[i].getTypeInfo()));
      } catch (IllegalArgumentException e) {
        String value =
            Names.quote(
                DebugText.of(Plain.of(row, places[i], schema.fields()[places[i]].dataType())));
        throw new FgException(
            "column "
                + Names.quote(columns[i].getName())
                + " cannot hold "
                + value
                + ": "
                + e.getMessage());
      }
    }
  }
}
