package io.featuregen.spark.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.aliyun.odps.TableSchema;
import com.aliyun.odps.data.Record;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.spark.testing.LoopbackMaxCompute.Fault;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** The upload and download sessions of {@link LoopbackMaxCompute}. */
public class LoopbackTunnel {
  /** Whether a request that names zstd is refused, as an old service might. */
  public volatile boolean refusesZstd;

  /** The compression of downloads, if it is not the one that was asked for. */
  public volatile String encoding;

  /** Whether sessions ask their clients to shift DATETIME values. */
  public volatile boolean shiftsDates;

  private final Map<String, Map<Long, List<Record>>> uploads = new ConcurrentHashMap<>();
  private final Map<String, String> statuses = new ConcurrentHashMap<>();
  private final Queue<String> unsettled = new ConcurrentLinkedQueue<>();

  void delayCommit() {
    unsettled.addAll(List.of("committing", "closing", "committing", "closing"));
  }

  /** Does what is asked, and returns the body of the reply. */
  Object serve(LoopbackRequest request, StoredTable table, Fault fault) throws IOException {
    if (request.kind().equals("data")) {
      byte[] stream =
          download(
              request,
              table,
              fault == Fault.THREE_ROWS ? 3 : fault == Fault.NO_ROWS ? 0 : Integer.MAX_VALUE);
      request.exchange().getResponseHeaders().set("Content-Encoding", encodingOf(request));
      return fault == Fault.HALF_THE_BYTES ? Arrays.copyOf(stream, stream.length / 2) : stream;
    }
    String id = request.query().getOrDefault("uploadid", UUID.randomUUID().toString());
    Map<Long, List<Record>> blocks =
        uploads.computeIfAbsent(id, absent -> new ConcurrentSkipListMap<>());
    switch (request.kind()) {
      case "block" ->
          blocks.put(Long.valueOf(request.query().get("blockid")), readBlock(request, table));
      case "commit" -> commit(request, table, id, fault);
      case "uploads" -> assertThat(request.query()).containsEntry("overwrite", "true");
      default -> {}
    }
    request
        .exchange()
        .getResponseHeaders()
        .set("odps-tunnel-date-transform", String.valueOf(shiftsDates));
    ObjectNode session =
        JsonNodeFactory.instance
            .objectNode()
            .put("UploadID", id)
            .put("DownloadID", id)
            .put(
                "Status",
                fault == Fault.INITIATING
                    ? "initiating"
                    : Objects.toString(unsettled.poll(), statuses.getOrDefault(id, "normal")));
    if (fault != Fault.NO_COUNT && fault != Fault.INITIATING) {
      session.put("RecordCount", rows(request, table));
    }
    ArrayNode list = session.putArray("UploadedBlockList");
    blocks.keySet().forEach(block -> list.addObject().put("BlockID", block));
    return session.set("Schema", table.schemaJson());
  }

  protected long rows(LoopbackRequest request, StoredTable table) {
    return table.partitions().get(request.partition()).size();
  }

  /** The size of a partition, as the catalog gives it. */
  protected long bytes(LoopbackRequest request, StoredTable table) {
    return 32 * rows(request, table);
  }

  /** A request that was cut off throws here, so that its block does not count. */
  protected List<Record> readBlock(LoopbackRequest request, StoredTable table) throws IOException {
    return SdkRecords.read(
            table.schema(), request.exchange().getRequestBody().readAllBytes(), request.encoding())
        .toList();
  }

  protected byte[] download(LoopbackRequest request, StoredTable table, int maxRows)
      throws IOException {
    int[] range = range(request);
    Stream<Record> records =
        table.partitions().get(request.partition()).stream()
            .skip(range[0])
            .limit(Math.min(range[1], maxRows));
    if (!request.query().containsKey("columns")) {
      return SdkRecords.write(table.schema(), records, encodingOf(request));
    }
    List<String> names = List.of(request.query().get("columns").split(","));
    TableSchema schema = new TableSchema();
    names.stream().map(table.schema()::getColumn).forEach(schema::addColumn);
    return SdkRecords.write(
        schema,
        records.map(record -> SdkRecords.of(schema, names.stream().map(record::get).toArray())),
        encodingOf(request));
  }

  /** Sends the body of a reply. */
  public void send(byte[] body, OutputStream reply) throws IOException {
    reply.write(body);
  }

  /** The first row of a download, and the number of its rows. */
  protected static int[] range(LoopbackRequest request) {
    return Stream.of(request.query().get("rowrange").replaceAll("[()]", "").split(","))
        .mapToInt(Integer::parseInt)
        .toArray();
  }

  private void commit(LoopbackRequest request, StoredTable table, String id, Fault fault) {
    if (fault == Fault.FAILED_COMMIT) {
      unsettled.add("committing");
      statuses.put(id, "critical");
    } else {
      statuses.put(id, "closed");
      table
          .partitions()
          .put(
              request.partition(),
              uploads.get(id).values().stream().flatMap(List::stream).toList());
    }
  }

  private String encodingOf(LoopbackRequest request) {
    return Objects.toString(encoding, request.encoding());
  }
}
