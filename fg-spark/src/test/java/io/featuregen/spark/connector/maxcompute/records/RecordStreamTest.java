package io.featuregen.spark.connector.maxcompute.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.aliyun.odps.data.Binary;
import com.aliyun.odps.data.Struct;
import com.aliyun.odps.type.TypeInfoFactory;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.testing.SdkRecords;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.Test;

/** Holds our reader and writer to the SDK's. */
class RecordStreamTest {
  @Test
  void writesTheBytesThatItReadFromTheSdk() throws IOException {
    for (int seed = 0; seed < 150; seed++) {
      RandomTable table = new RandomTable(seed, seed % 30 == 0 ? 2000 : 30);
      byte[] stream = table.stream();
      assertThat(copy(table, stream, 1 + seed * 7 % 100)).as("seed %d", seed).isEqualTo(stream);
    }
  }

  @Test
  void featuresAndSparkSeeTheValuesOfTheSdk() throws IOException {
    for (int seed = 0; seed < 150; seed++) {
      RandomTable table = new RandomTable(seed, 30);
      InputBatch batch = table.reader(table.stream(), 100).next();
      for (int i = 0; i < batch.columns().size(); i++) {
        DataType type = table.sparkSchema().fields()[i].dataType();
        Object[] expected = new Object[batch.rows()];
        for (int row = 0; row < expected.length; row++) {
          Object value = table.records.get(row).get(i);
          if (batch.column(i).inexactValue(row) == null) {
            assertThat(text(PlainValues.of(batch.column(i).get(row), type)))
                .as("seed %d", seed)
                .isEqualTo(text(value));
          }
          expected[row] = batch.column(i).get(row);
        }
        // Features see more digits of a bare DECIMAL than Spark does.
        if (SparkTypes.toEngine(type) != null && !type.catalogString().contains("(38,18)")) {
          assertThat(loaded(batch.column(i), type, 1, batch.rows()))
              .as("seed %d", seed)
              .isEqualTo(loaded(new CellCopier(type).ofCells(expected), type, 1, batch.rows()));
        }
      }
    }
  }

  @Test
  void streamThatIsCutAnywhereGivesItsWholeRecordsAndThenFails() throws IOException {
    for (int seed = 0; seed < 12; seed++) {
      RandomTable table = new RandomTable(seed, 4);
      byte[] stream = withMetrics(table.stream(), 0);
      List<String> rows = new ArrayList<>();
      assertThat(readAll(table, stream, rows)).isNull();
      assertThat(rows).hasSize(4);
      int most = 0;
      for (int length = 0; length < stream.length; length++) {
        List<String> before = new ArrayList<>();
        assertThat(readAll(table, Arrays.copyOf(stream, length), before))
            .isInstanceOf(EOFException.class);
        assertThat(before).isEqualTo(rows.subList(0, before.size())).hasSizeBetween(most, most + 1);
        most = before.size();
      }
      assertThat(most).isEqualTo(4);
    }
  }

  @Test
  void trailerIsVerified() throws IOException {
    RandomTable table = new RandomTable(1, 4);
    byte[] stream = table.stream();
    assertThat(SdkRecords.read(table.schema, withMetrics(stream, 0), "identity")).hasSize(4);
    assertThat(readAll(table, withMetrics(stream, 1), new ArrayList<>()))
        .hasMessageContaining("does not match its records");
    stream[stream.length - 2] ^= 1;
    assertThat(readAll(table, stream, new ArrayList<>()))
        .hasMessageContaining("does not match its records");
  }

  @Test
  void damagedStreamsNeedLittleMemory() throws Exception {
    Process fuzzer =
        new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-Xmx64m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                RecordStreamTest.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(fuzzer.getInputStream().readAllBytes(), UTF_8);
    assertThat(fuzzer.waitFor()).as(output).isZero();
  }

  /**
   * The checksums cover all values but no lengths, so damage can move values between cells, and
   * nothing else.
   */
  public static void main(String[] arguments) throws IOException {
    Random random = new Random(22);
    int refused = 0;
    for (int seed = 0; seed < 100; seed++) {
      RandomTable table = new RandomTable(seed, 3);
      byte[] whole = table.stream();
      for (int i = 0; i < 100; i++) {
        byte[] damaged = whole.clone();
        int at = random.nextInt(damaged.length);
        Arrays.fill(
            damaged,
            at,
            Math.min(damaged.length, at + 1 + random.nextInt(2) * random.nextInt(12)),
            (byte) (i % 2 == 0 ? -1 : random.nextInt()));
        Exception failure = readAll(table, damaged, new ArrayList<>());
        if (failure != null) {
          assertThat(failure)
              .isInstanceOfAny(
                  IOException.class, RecordScanner.WrongTrailerException.class, FgException.class);
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(9500);
  }

  /** Adds the rows to a list, and returns what has stopped the reading, if anything has. */
  private static Exception readAll(RandomTable table, byte[] stream, List<String> rows) {
    try (RecordReader reader = table.reader(stream, 3)) {
      for (InputBatch batch = reader.next(); batch != null; batch = reader.next()) {
        for (int row = 0; row < batch.rows(); row++) {
          int current = row;
          rows.add(
              batch.columns().stream()
                  .map(column -> text(((ExactCell) column.original(current)).value))
                  .collect(joining()));
        }
      }
      return null;
    } catch (IOException | RuntimeException e) {
      return e;
    }
  }

  private static byte[] copy(RandomTable table, byte[] stream, int batchRows) throws IOException {
    Map<String, String> types = new LinkedHashMap<>();
    table
        .schema
        .getColumns()
        .forEach(column -> types.put(column.getName(), column.getTypeInfo().getTypeName()));
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    RecordWriter writer =
        new RecordWriter(
            copy,
            new StreamSchema(types, 1 << 20, false),
            table.sparkSchema(),
            types.size(),
            IntStream.range(0, types.size()).toArray());
    RecordReader reader = table.reader(stream, batchRows);
    for (InputBatch batch = reader.next(); batch != null; batch = reader.next()) {
      writer.write(OutputBatch.withoutFeatures(batch.columns(), batch.rows()));
    }
    writer.finish();
    return copy.toByteArray();
  }

  /**
   * Puts the service's metrics before the last field of a stream. Their checksum is off by {@code
   * error}.
   */
  private static byte[] withMetrics(byte[] stream, int error) throws IOException {
    WireWriter tag = new WireWriter();
    tag.varint((long) WireType.STREAM_CHECKSUM << WireType.TAG_BITS);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    tag.moveTo(bytes);
    int at = new String(stream, ISO_8859_1).lastIndexOf(bytes.toString(ISO_8859_1));
    WireWriter metrics = new WireWriter();
    metrics.startCell(WireType.METRICS, new WireType(TypeInfoFactory.STRING));
    metrics.bytes(Arrays.copyOf("{\"PanguIOCost\": 1}".getBytes(UTF_8), 40), 0, 18);
    metrics.field(
        WireType.METRICS_CHECKSUM, Integer.toUnsignedLong(metrics.checksums.take() + error));
    bytes.reset();
    bytes.write(stream, 0, at);
    metrics.moveTo(bytes);
    bytes.write(stream, at, stream.length - at);
    return bytes.toByteArray();
  }

  private static List<String> loaded(BatchColumn column, DataType type, int from, int to) {
    ValueVector vector = ValueVector.unbounded(SparkTypes.toEngine(type));
    column.load(from, to, vector);
    return IntStream.range(0, to - from).mapToObj(row -> text(vector.plain(row))).toList();
  }

  /** One text for a value of the SDK and for the plain value that it should become. */
  private static String text(Object value) {
    if (value instanceof Map<?, ?> map) {
      return text(List.copyOf(map.keySet())) + text(new ArrayList<>(map.values()));
    }
    if (value instanceof List<?> || value instanceof Struct) {
      return (value instanceof Struct struct ? struct.getFieldValues() : (List<?>) value)
          .stream().map(RecordStreamTest::text).toList().toString();
    }
    Object simple = simplified(value);
    return new String(
        simple instanceof byte[] bytes
            ? bytes
            : (simple == null ? "null" : NumberText.of(simple)).getBytes(UTF_8),
        ISO_8859_1);
  }

  private static Object simplified(Object value) {
    if (value instanceof StoredDateTime || value instanceof ZonedDateTime) {
      return value instanceof StoredDateTime stored
          ? stored.toInstant()
          : ((ZonedDateTime) value).toInstant();
    }
    return value instanceof Binary binary
        ? binary.data()
        : value instanceof UTF8String text ? text.getBytes() : value;
  }
}
