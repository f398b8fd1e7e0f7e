package io.featuregen.spark.connector.maxcompute;

import static java.util.stream.Collectors.toList;

import com.aliyun.odps.Column;
import com.aliyun.odps.commons.proto.ProtobufRecordStreamReader;
import com.aliyun.odps.data.Record;
import com.aliyun.odps.tunnel.TableTunnel;
import com.aliyun.odps.tunnel.TunnelException;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.task.PullIterator;
import io.featuregen.spark.task.TaskCleanup;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A range of the rows of one partition. */
final class Download implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long BYTES_AT_ONCE = 1 << 18;
  private static final int ROWS_AT_ONCE = 1024;

  private final OdpsTable table;
  private final LinkedHashMap<String, String> partition;
  private final String sessionId;
  private final long start;
  private final long end;

  Download(OdpsTable table, Map<String, String> partition, String sessionId, long start, long end) {
    this.table = table;
    this.partition = new LinkedHashMap<>(partition);
    this.sessionId = sessionId;
    this.start = start;
    this.end = end;
  }

  Iterator<InternalRow> rows(StructType wanted) {
    Rows rows = new Rows(wanted.fields());
    TaskCleanup.atTaskEnd(rows::disconnect);
    return rows;
  }

  /** Counts the rows, because a stream that ends between two records raises no error. */
  private final class Rows extends PullIterator<InternalRow> {
    private final StructField[] fields;
    private final Deque<InternalRow> ready = new ArrayDeque<>();
    private volatile @Nullable ProtobufRecordStreamReader reader;
    private long next = start;

    Rows(StructField[] fields) {
      this.fields = fields;
    }

    @Override
    protected @Nullable InternalRow pull() {
      if (ready.isEmpty() && next < end) {
        ready.addAll(table.service.call("download " + table.name, this::fetch));
        next += ready.size();
      }
      return ready.poll();
    }

    private List<InternalRow> fetch() throws TunnelException, IOException {
      ProtobufRecordStreamReader open = reader != null ? reader : connect();
      reader = null;
      List<InternalRow> rows = new ArrayList<>();
      long limit = open.getTotalBytes() + BYTES_AT_ONCE;
      do {
        Record record = open.read();
        if (record == null) {
          open.close();
          return requireSome(rows);
        }
        rows.add(toRow(record));
      } while (rows.size() < Math.min(ROWS_AT_ONCE, end - next) && open.getTotalBytes() < limit);
      reader = open;
      return rows;
    }

    private List<InternalRow> requireSome(List<InternalRow> rows) throws EOFException {
      if (rows.isEmpty()) {
        throw new EOFException(
            "the download ended after " + (next - start) + " of " + (end - start) + " rows");
      }
      return rows;
    }

    private ProtobufRecordStreamReader connect() throws TunnelException, IOException {
      TableTunnel.DownloadSession session = table.download(partition, sessionId);
      List<Column> columns =
          Arrays.stream(fields)
              .map(StructField::name)
              .filter(name -> !partition.containsKey(name))
              .map(session.getSchema()::getColumn)
              .collect(toList());
      // No columns would mean all of them.
      List<Column> asked =
          columns.isEmpty() ? session.getSchema().getColumns().subList(0, 1) : columns;
      return asked.stream().anyMatch(column -> OdpsTypes.holdsMap(column.getTypeInfo()))
          ? OrderedMapReader.open(table, session, next, end - next, asked)
          : session.openRecordReader(next, end - next, true, asked);
    }

    private InternalRow toRow(Record record) {
      @Nullable Object[] cells = new Object[fields.length];
      int column = 0;
      for (int i = 0; i < cells.length; i++) {
        String constant = partition.get(fields[i].name());
        cells[i] =
            OdpsValues.toSpark(
                constant != null ? constant : record.get(column++), fields[i].dataType());
      }
      return Datasets.row(cells);
    }

    void disconnect() throws IOException {
      ProtobufRecordStreamReader open = reader;
      if (open != null) {
        open.close();
      }
    }
  }
}
