package io.featuregen.spark.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.aliyun.odps.Column;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.commons.proto.ProtobufRecordStreamReader;
import com.aliyun.odps.commons.proto.ProtobufRecordStreamWriter;
import com.aliyun.odps.data.ArrayRecord;
import com.aliyun.odps.data.Record;
import com.aliyun.odps.tunnel.io.CompressOption;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** The upload and download sessions of {@link LoopbackMaxCompute}. */
final class LoopbackTunnel {
  private final Map<String, Map<Long, List<Record>>> uploads = new ConcurrentHashMap<>();
  private final Set<String> committed = ConcurrentHashMap.newKeySet();

  /** Does what is asked, and returns the body of the reply. {@code maxRows} shortens a download. */
  Object serve(LoopbackRequest request, StoredTable table, int maxRows) throws IOException {
    String id = request.query().getOrDefault("uploadid", UUID.randomUUID().toString());
    Map<Long, List<Record>> blocks =
        uploads.computeIfAbsent(id, absent -> new ConcurrentSkipListMap<>());
    List<Record> stored = table.partitions().get(request.partition());
    switch (request.kind()) {
      case "block" ->
          blocks.put(Long.valueOf(request.query().get("blockid")), readBlock(request, table));
      case "commit" -> {
        committed.add(id);
        table
            .partitions()
            .put(request.partition(), blocks.values().stream().flatMap(List::stream).toList());
      }
      case "uploads" -> assertThat(request.query()).containsEntry("overwrite", "true");
      case "data" -> {
        return download(request, table, stored, maxRows);
      }
      default -> {}
    }
    ObjectNode session =
        JsonNodeFactory.instance
            .objectNode()
            .put("UploadID", id)
            .put("DownloadID", id)
            .put("RecordCount", stored.size())
            .put("Status", committed.contains(id) ? "closed" : "normal");
    ArrayNode list = session.putArray("UploadedBlockList");
    blocks.keySet().forEach(block -> list.addObject().put("BlockID", block));
    return session.set("Schema", table.schemaJson());
  }

  /** A request that was cut off throws here, so that its block does not count. */
  private static List<Record> readBlock(LoopbackRequest request, StoredTable table)
      throws IOException {
    byte[] body = request.exchange().getRequestBody().readAllBytes();
    ProtobufRecordStreamReader reader =
        new ProtobufRecordStreamReader(
            table.schema(), new ByteArrayInputStream(body), new CompressOption());
    List<Record> records = new ArrayList<>();
    for (Record record = reader.read(); record != null; record = reader.read()) {
      records.add(record);
    }
    return records;
  }

  private static byte[] download(
      LoopbackRequest request, StoredTable table, List<Record> stored, int maxRows)
      throws IOException {
    int[] range =
        Stream.of(request.query().get("rowrange").replaceAll("[()]", "").split(","))
            .mapToInt(Integer::parseInt)
            .toArray();
    TableSchema schema = new TableSchema();
    Stream.of(request.query().get("columns").split(","))
        .map(table.schema()::getColumn)
        .forEach(schema::addColumn);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ProtobufRecordStreamWriter writer =
        new ProtobufRecordStreamWriter(schema, bytes, new CompressOption());
    for (Record record : stored.subList(range[0], range[0] + Math.min(range[1], maxRows))) {
      writer.write(
          new ArrayRecord(
              schema.getColumns().toArray(Column[]::new),
              schema.getColumns().stream().map(column -> record.get(column.getName())).toArray()));
    }
    writer.close();
    request.exchange().getResponseHeaders().set("Content-Encoding", "deflate");
    return bytes.toByteArray();
  }
}
