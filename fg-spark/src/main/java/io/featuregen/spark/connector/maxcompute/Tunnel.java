package io.featuregen.spark.connector.maxcompute;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.aliyun.odps.OdpsException;
import com.aliyun.odps.commons.transport.Connection;
import com.aliyun.odps.commons.transport.Headers;
import com.aliyun.odps.commons.transport.Response;
import com.aliyun.odps.rest.ResourceBuilder;
import com.aliyun.odps.tunnel.HttpHeaders;
import com.aliyun.odps.tunnel.TunnelConstants;
import com.aliyun.odps.tunnel.TunnelException;
import com.aliyun.odps.tunnel.impl.Util;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.connector.maxcompute.records.StreamSchema;
import io.featuregen.spark.option.TunnelCompression;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes the HTTP requests to Tunnel for one partition. The SDK signs the requests, but its session
 * classes are not used: they drop the HTTP status of some replies, and read a missing field as
 * zero.
 */
final class Tunnel implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long USUAL_MAX_FIELD_BYTES = 8L << 20;
  private static final int MAX_ERROR_BYTES = 1 << 14;

  final OdpsTable table;

  /** The partition, as a map from key to value. It is empty for a table without partitions. */
  final LinkedHashMap<String, String> partition;

  /** The reply to a request about a session. Its getters throw where a field is missing. */
  static final class Session {
    private final JsonNode json;
    private final boolean shiftsDates;

    private Session(JsonNode json, boolean shiftsDates) {
      this.json = json;
      this.shiftsDates = shiftsDates;
    }

    /** Returns the session's status in lower case. */
    String status() throws IOException {
      return text("Status").toLowerCase(Locale.ROOT);
    }

    String text(String field) throws IOException {
      return required(field).asText();
    }

    long recordCount() throws IOException {
      String count = text("RecordCount");
      if (!count.matches("\\d{1,18}")) {
        throw new IOException("its reply has the RecordCount " + Messages.quote(count));
      }
      return Long.parseLong(count);
    }

    /** The ids of the blocks that the service has, sorted. */
    List<Long> blocks() {
      return json.path("UploadedBlockList").findValues("BlockID").stream()
          .map(JsonNode::asLong)
          .sorted()
          .collect(toList());
    }

    StreamSchema schema() throws IOException {
      Map<String, String> columns = new LinkedHashMap<>();
      required("Schema")
          .path("columns")
          .forEach(
              column -> columns.put(column.path("name").asText(), column.path("type").asText()));
      return new StreamSchema(
          columns, json.path("MaxFieldSize").asLong(USUAL_MAX_FIELD_BYTES), shiftsDates);
    }

    private JsonNode required(String field) throws IOException {
      if (!json.hasNonNull(field)) {
        throw new IOException("its reply has no " + field);
      }
      return json.get(field);
    }
  }

  /** Writes the body of a request. */
  interface Body {
    void writeTo(OutputStream request) throws IOException;
  }

  Tunnel(OdpsTable table, Map<String, String> partition) {
    this.table = table;
    this.partition = new LinkedHashMap<>(partition);
  }

  /**
   * Begins, reloads or commits a session. {@code parameters} are alternating names and values of
   * query parameters.
   */
  Session session(String method, String... parameters) throws OdpsException, IOException {
    Connection connection = connect(method, Util.getCommonHeader(), parameters);
    try {
      boolean shiftsDates =
          "true".equals(header(requireSuccess(connection), HttpHeaders.HEADER_ODPS_DATE_TRANSFORM));
      return new Session(new ObjectMapper().readTree(connection.getInputStream()), shiftsDates);
    } finally {
      connection.disconnect();
    }
  }

  /** Opens a stream of records, and undoes whichever compression the service has chosen. */
  InputStream download(TunnelCompression compression, String... parameters)
      throws OdpsException, IOException {
    Map<String, String> headers = dataHeaders();
    headers.put(Headers.ACCEPT_ENCODING, Messages.name(compression));
    Connection connection = connect("GET", headers, parameters);
    try {
      String encoding = header(requireSuccess(connection), Headers.CONTENT_ENCODING);
      return new FilterInputStream(Codecs.decompress(connection.getInputStream(), encoding)) {
        @Override
        public void close() throws IOException {
          // Disconnect first, or closing would wait for the rest of the stream.
          connection.disconnect();
          super.close();
        }
      };
    } catch (OdpsException | IOException | RuntimeException e) {
      connection.disconnect();
      throw e;
    }
  }

  /**
   * Sends a block. Ending the request publishes the block, so if writing the body fails, the
   * connection is cut instead.
   */
  void upload(TunnelCompression compression, Body body, String... parameters)
      throws OdpsException, IOException {
    Map<String, String> headers = dataHeaders();
    headers.put(Headers.TRANSFER_ENCODING, Headers.CHUNKED);
    headers.put(Headers.CONTENT_TYPE, "application/octet-stream");
    headers.put(Headers.CONTENT_ENCODING, Messages.name(compression));
    Connection connection = connect("PUT", headers, parameters);
    try {
      OutputStream request = connection.getOutputStream();
      body.writeTo(request);
      request.close();
      requireSuccess(connection);
    } finally {
      connection.disconnect();
    }
  }

  private Connection connect(String method, Map<String, String> headers, String... namesAndValues)
      throws OdpsException, IOException {
    Map<String, String> parameters = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      parameters.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    if (!partition.isEmpty()) {
      parameters.put(
          TunnelConstants.RES_PARTITION,
          partition.entrySet().stream()
              .map(pair -> pair.getKey() + "=" + pair.getValue())
              .collect(joining(",")));
    }
    if (!table.service.quota.isEmpty()) {
      parameters.put(TunnelConstants.PARAM_QUOTA_NAME, table.service.quota);
    }
    TableName name = table.name;
    return table
        .service
        .tunnel()
        .connect(
            ResourceBuilder.buildTableResource(name.project, name.schema, name.table),
            method,
            parameters,
            headers);
  }

  private static Map<String, String> dataHeaders() {
    Map<String, String> headers = new HashMap<>();
    headers.put(HttpHeaders.HEADER_ODPS_TUNNEL_VERSION, String.valueOf(TunnelConstants.VERSION));
    return headers;
  }

  private static Response requireSuccess(Connection connection)
      throws TunnelException, IOException {
    Response response = connection.getResponse();
    if (response.isOK()) {
      return response;
    }
    byte[] body;
    try {
      body = Bytes.readUpTo(connection.getInputStream(), MAX_ERROR_BYTES);
    } catch (IOException none) {
      body = new byte[0];
    }
    throw new TunnelException(
        header(response, HttpHeaders.HEADER_ODPS_REQUEST_ID),
        new ByteArrayInputStream(body),
        response.getStatus());
  }

  /**
   * Returns the value of a header, or null. Names are compared in any case, because a gateway may
   * change their case.
   */
  private static @Nullable String header(Response response, String name) {
    return response.getHeaders().entrySet().stream()
        .filter(header -> name.equalsIgnoreCase(header.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }
}
