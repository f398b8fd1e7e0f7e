package io.featuregen.spark.connector.maxcompute;

import static java.util.Objects.requireNonNull;

import com.aliyun.odps.Column;
import com.aliyun.odps.OdpsException;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.commons.transport.Connection;
import com.aliyun.odps.data.Record;
import com.aliyun.odps.rest.RestClient;
import com.aliyun.odps.tunnel.TableTunnel;
import com.aliyun.odps.tunnel.TunnelException;
import com.aliyun.odps.tunnel.io.CompressOption;
import com.aliyun.odps.tunnel.io.RawTunnelRecordReader;
import com.aliyun.odps.type.TypeInfo;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads records whose maps keep the order of the wire. The SDK's own reader puts the entries into a
 * HashMap, and a feature that cuts or combines them would then get other values.
 */
@SuppressWarnings("rawtypes") // The SDK's signatures are raw.
final class OrderedMapReader extends RawTunnelRecordReader {
  private final Column[] columns;

  private OrderedMapReader(
      TableSchema schema,
      List<Column> columns,
      Connection connection,
      @Nullable CompressOption compression)
      throws IOException {
    super(schema, columns, connection, compression);
    this.columns = columns.toArray(new Column[0]);
  }

  /**
   * The SDK makes the request, and its reader, which has read nothing yet, is dropped for this one.
   */
  static OrderedMapReader open(
      OdpsTable table,
      TableTunnel.DownloadSession session,
      long start,
      long count,
      List<Column> columns)
      throws TunnelException, IOException {
    RecordingClient client =
        new RecordingClient(table.service.tunnel().getConfig().newRestClient(table.name.project));
    RawTunnelRecordReader.createTableTunnelReader(
        start, count, new CompressOption(), columns, client, session);
    Connection connection = requireNonNull(client.connection);
    boolean compressed = connection.getResponse().getHeader("Content-Encoding") != null;
    return new OrderedMapReader(
        session.getSchema(), columns, connection, compressed ? new CompressOption() : null);
  }

  @Override
  public @Nullable Record read() throws IOException {
    return read(new OrderedRecord(columns));
  }

  @Override
  public Map<?, ?> readMap(TypeInfo keyType, TypeInfo valueType) throws IOException {
    List<?> keys = readArray(keyType);
    List<?> values = readArray(valueType);
    if (keys.size() != values.size()) {
      throw new IOException("a map has " + keys.size() + " keys and " + values.size() + " values");
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    IntStream.range(0, keys.size()).forEach(i -> map.put(keys.get(i), values.get(i)));
    return map;
  }

  /** Remembers the connection that the SDK opens. */
  private static final class RecordingClient extends RestClient {
    private final RestClient client;
    private @Nullable Connection connection;

    RecordingClient(RestClient client) {
      super(client.getTransport());
      this.client = client;
    }

    @Override
    public Connection connect(
        String resource, String method, Map<String, String> parameters, Map<String, String> headers)
        throws OdpsException, IOException {
      connection = client.connect(resource, method, parameters, headers);
      return connection;
    }
  }
}
