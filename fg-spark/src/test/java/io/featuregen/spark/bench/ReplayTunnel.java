package io.featuregen.spark.bench;

import com.aliyun.odps.Column;
import com.aliyun.odps.data.Record;
import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.ZstdOutputStream;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.connector.maxcompute.records.OdpsTypes;
import io.featuregen.spark.connector.maxcompute.records.RecordReader;
import io.featuregen.spark.connector.maxcompute.records.RecordWriter;
import io.featuregen.spark.connector.maxcompute.records.StreamSchema;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.testing.LoopbackRequest;
import io.featuregen.spark.testing.LoopbackTunnel;
import io.featuregen.spark.testing.StoredTable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A Tunnel that does next to no work while it is timed. It keeps the blocks of the table "input"
 * and each download that it has made of them, and only counts the bytes of other uploads.
 */
final class ReplayTunnel extends LoopbackTunnel {
  /** The speed of each stream, in MB a second. */
  private static final double SPEED =
      Double.parseDouble(System.getProperty("throttle", "Infinity"));

  final AtomicLong uploadedBytes = new AtomicLong();
  private final long rows;
  private final Map<Long, byte[]> blocks = new ConcurrentSkipListMap<>();
  private final Map<List<String>, byte[]> downloads = new ConcurrentHashMap<>();

  ReplayTunnel(long rows) {
    this.rows = rows;
  }

  @Override
  protected long rows(LoopbackRequest request, StoredTable table) {
    return rows;
  }

  @Override
  protected long bytes(LoopbackRequest request, StoredTable table) {
    return blocks.values().stream().mapToLong(block -> block.length).sum();
  }

  @Override
  protected List<Record> readBlock(LoopbackRequest request, StoredTable table) throws IOException {
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    boolean kept = request.table().equals("input");
    uploadedBytes.addAndGet(
        copy(request.exchange().getRequestBody(), kept ? block : OutputStream.nullOutputStream()));
    if (kept) {
      blocks.put(Long.valueOf(request.query().get("blockid")), block.toByteArray());
    }
    return List.of();
  }

  @Override
  protected byte[] download(LoopbackRequest request, StoredTable table, int maxRows) {
    String columns = request.query().getOrDefault("columns", "");
    return downloads.computeIfAbsent(
        List.of(request.query().get("rowrange"), columns),
        key -> encode(table, columns, range(request)));
  }

  @Override
  public void send(byte[] body, OutputStream reply) throws IOException {
    copy(new ByteArrayInputStream(body), reply);
  }

  private static long copy(InputStream source, OutputStream target) throws IOException {
    long start = System.nanoTime();
    long total = 0;
    byte[] buffer = new byte[1 << 16];
    for (int count = source.read(buffer); count >= 0; count = source.read(buffer)) {
      target.write(buffer, 0, count);
      total += count;
      LockSupport.parkNanos((long) (total * 1000 / SPEED) - (System.nanoTime() - start));
    }
    return total;
  }

  /** Uses our own codec, whose bytes are the SDK's, since the SDK's would take minutes. */
  private byte[] encode(StoredTable table, String names, int[] range) {
    List<Column> all = table.schema().getColumns();
    StructType schema =
        SparkTypes.struct(
            all.stream().map(column -> OdpsTypes.toSpark(column.getName(), column.getTypeInfo())));
    Map<String, String> wanted = new LinkedHashMap<>();
    Stream.of(names.isEmpty() ? schema.fieldNames() : names.split(","))
        .forEach(
            name -> wanted.put(name, table.schema().getColumn(name).getTypeInfo().getTypeName()));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream stream = new ZstdOutputStream(bytes, 1)) {
      RecordWriter writer =
          new RecordWriter(
              stream,
              new StreamSchema(wanted, Long.MAX_VALUE, false),
              schema,
              all.size(),
              wanted.keySet().stream().mapToInt(schema::fieldIndex).toArray());
      int row = 0;
      for (byte[] block : blocks.values()) {
        RecordReader reader =
            new RecordReader(
                new ZstdInputStream(new ByteArrayInputStream(block)),
                all.stream().map(Column::getTypeInfo).toList(),
                Stream.of(schema.fields()).map(StructField::dataType).toList(),
                false,
                256);
        for (InputBatch batch = reader.next();
            batch != null;
            row += batch.rows(), batch = reader.next()) {
          int from = Math.max(0, range[0] - row);
          int to = Math.min(batch.rows(), range[0] + range[1] - row);
          if (from < to) {
            writer.write(
                OutputBatch.withoutFeatures(batch.columns(), batch.rows()).slice(from, to));
          }
        }
      }
      writer.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
