package io.featuregen.spark.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.aliyun.odps.TableSchema;
import com.aliyun.odps.commons.proto.ProtobufRecordStreamReader;
import com.aliyun.odps.commons.proto.ProtobufRecordStreamWriter;
import com.aliyun.odps.data.ArrayRecord;
import com.aliyun.odps.data.Record;
import com.aliyun.odps.tunnel.io.CompressOption;
import com.aliyun.odps.type.TypeInfo;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** The upload and download sessions of {@link LoopbackMaxCompute}. */
final class LoopbackTunnel {
  private final Map<String, Map<Long, List<Record>>> uploads = new ConcurrentHashMap<>();
  private final Set<String> committed = ConcurrentHashMap.newKeySet();

  private final Queue<String> unsettled = new ConcurrentLinkedQueue<>();

  void delayCommit() {
    unsettled.addAll(List.of("committing", "closing", "committing", "closing"));
  }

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
            .put(
                "Status",
                committed.contains(id) ? Objects.toString(unsettled.poll(), "closed") : "normal");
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
            table.schema(), new ByteArrayInputStream(body), new CompressOption()) {
          @Override
          public Map<?, ?> readMap(TypeInfo keyType, TypeInfo valueType) throws IOException {
            Map<Object, Object> map = new LinkedHashMap<>();
            List<?> keys = readArray(keyType);
            Iterator<?> values = readArray(valueType).iterator();
            keys.forEach(key -> map.put(key, values.next()));
            return map;
          }
        };
    List<Record> records = new ArrayList<>();
    for (Record record = reader.read(verbatim(table.schema()));
        record != null;
        record = reader.read(verbatim(table.schema()))) {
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
      Record projected = verbatim(schema);
      schema
          .getColumns()
          .forEach(
              column ->
                  projected.set(
                      schema.getColumnIndex(column.getName()), record.get(column.getName())));
      writer.write(projected);
    }
    writer.close();
    request.exchange().getResponseHeaders().set("Content-Encoding", "deflate");
    return bytes.toByteArray();
  }

  /** The service keeps the entries of a map in order, unlike the SDK's record. */
  private static Record verbatim(TableSchema schema) {
    return new ArrayRecord(schema) {
      @Override
      public void set(int index, Object value) {
        setWithoutValidation(index, (Serializable) value);
      }
    };
  }
}
