package io.featuregen.spark.connector.maxcompute;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import com.aliyun.odps.OdpsException;
import com.aliyun.odps.tunnel.TunnelConstants;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.connector.maxcompute.records.RecordReader;
import io.featuregen.spark.option.TunnelCompression;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A range of the rows of one MaxCompute partition, which one task downloads. */
final class Download implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The longest list of column names that a request may have. Gateways refuse long URLs, so for a
   * longer list all columns are downloaded instead.
   */
  private static final int MAX_NAMES_LENGTH = 6000;

  final DownloadSession session;
  private final long start;
  private final long end;

  Download(DownloadSession session, long start, long end) {
    this.session = session;
    this.start = start;
    this.end = end;
  }

  /** Opens a reader of the wanted columns for this range of rows. */
  BatchReader open(StructType wanted, int batchRows) {
    return new Reader(wanted, batchRows);
  }

  /**
   * Reads a download and counts its rows. If a stream fails or ends early, the reader opens another
   * at the first missing row.
   */
  private final class Reader implements BatchReader {
    private final Service service = session.tunnel.table.service;
    private final Map<String, DataType> wanted = new LinkedHashMap<>();
    private final List<String> streamed;
    private final int[] indexes;
    private final int batchRows;
    private TunnelCompression compression = service.compression;
    private volatile @Nullable RecordReader records;
    private long next = start;

    Reader(StructType columns, int batchRows) {
      Arrays.stream(columns.fields()).forEach(field -> wanted.put(field.name(), field.dataType()));
      List<String> all = new ArrayList<>(session.schema.columns().keySet());
      boolean named =
          wanted.size() < all.size()
              && String.join("%2C", wanted.keySet()).length() <= MAX_NAMES_LENGTH;
      streamed = named ? all.stream().filter(wanted::containsKey).collect(toList()) : all;
      indexes = wanted.keySet().stream().mapToInt(streamed::indexOf).toArray();
      this.batchRows = batchRows;
    }

    @Override
    public @Nullable InputBatch next() {
      if (next == end && records == null) {
        return null;
      }
      InputBatch batch =
          wanted.isEmpty()
              ? new InputBatch((int) Math.min(batchRows, end - next), emptyList())
              : service.call("download " + session.tunnel.table.name, this::fetch).orElse(null);
      if (batch == null) {
        return null;
      }
      next += batch.rows();
      return batch.withColumns(Arrays.stream(indexes).mapToObj(batch::column).collect(toList()));
    }

    @Override
    public void close() {
      RecordReader open = records;
      records = null;
      try {
        if (open != null) {
          open.close();
        }
      } catch (IOException e) {
        LoggerFactory.getLogger(Download.class).debug("A stream that had failed did not close", e);
      }
    }

    /**
     * Returns the next batch, or nothing once all rows have arrived. Each row has its own checksum,
     * so a missing trailer after the last row is no error.
     */
    private Optional<InputBatch> fetch() throws OdpsException, IOException {
      try {
        RecordReader open = records != null ? records : connect();
        records = open;
        InputBatch batch = open.next();
        if (batch == null) {
          throw new EOFException(
              "the download ended after " + (next - start) + " of " + (end - start) + " rows");
        }
        if (batch.rows() > end - next) {
          throw new FgException(
              "it has sent more than the " + (end - start) + " rows that were asked for.");
        }
        return Optional.of(batch);
      } catch (IOException e) {
        close();
        if (next < end) {
          throw e;
        }
        return Optional.empty();
      }
    }

    private RecordReader connect() throws OdpsException, IOException {
      List<String> parameters =
          new ArrayList<>(
              asList(
                  "data",
                  "",
                  TunnelConstants.DOWNLOADID,
                  session.id,
                  TunnelConstants.ROW_RANGE,
                  "(" + next + "," + (end - next) + ")"));
      if (streamed.size() < session.schema.columns().size()) {
        parameters.addAll(asList(TunnelConstants.RES_COLUMNS, String.join(",", streamed)));
      }
      try {
        return new RecordReader(
            session.tunnel.download(compression, parameters.toArray(new String[0])),
            streamed.stream().map(session.schema::typeOf).collect(toList()),
            streamed.stream()
                .map(name -> wanted.getOrDefault(name, DataTypes.NullType))
                .collect(toList()),
            session.schema.shiftsDates,
            batchRows);
      } catch (OdpsException e) {
        if (compression == TunnelCompression.DEFLATE || !new Failure(e).mayRefuseEncoding()) {
          throw e;
        }
        compression = TunnelCompression.DEFLATE;
        return connect();
      }
    }
  }
}
