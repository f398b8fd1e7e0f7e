package io.featuregen.spark.connector.maxcompute.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;

import com.aliyun.odps.Column;
import com.aliyun.odps.OdpsType;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.data.Binary;
import com.aliyun.odps.data.Char;
import com.aliyun.odps.data.IntervalDayTime;
import com.aliyun.odps.data.IntervalYearMonth;
import com.aliyun.odps.data.Record;
import com.aliyun.odps.data.SimpleJsonValue;
import com.aliyun.odps.data.SimpleStruct;
import com.aliyun.odps.data.Varchar;
import com.aliyun.odps.type.StructTypeInfo;
import com.aliyun.odps.type.TypeInfo;
import com.aliyun.odps.type.TypeInfoParser;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.testing.SdkRecords;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A seeded schema of any of MaxCompute's types, with records in the SDK's values. Neighbours often
 * repeat a cell.
 */
final class RandomTable {
  private static final List<String> KEYS = List.of("STRING", "BIGINT", "INT");
  private static final List<String> SCALARS =
      List.of(
          "TINYINT SMALLINT INT BIGINT FLOAT DOUBLE BOOLEAN STRING BINARY VARCHAR(9) CHAR(9) JSON DECIMAL DECIMAL(9,2) DATE DATETIME TIMESTAMP TIMESTAMP_NTZ INTERVAL_DAY_TIME INTERVAL_YEAR_MONTH"
              .split(" "));

  final TableSchema schema = new TableSchema();
  final List<Record> records = new ArrayList<>();
  private final Random random;

  RandomTable(long seed, int rows) {
    random = new Random(seed);
    for (int i = 0, columns = 1 + random.nextInt(20); i < columns; i++) {
      schema.addColumn(new Column("c" + i, TypeInfoParser.getTypeInfoFromTypeString(type(0))));
    }
    Object[] cells = new Object[schema.getColumns().size()];
    while (records.size() < rows) {
      for (int i = 0; i < cells.length; i++) {
        cells[i] = random.nextBoolean() ? cells[i] : valueOrNull(schema.getColumn(i).getTypeInfo());
      }
      records.add(SdkRecords.of(schema, cells));
    }
  }

  byte[] stream() throws IOException {
    return SdkRecords.write(schema, records.stream(), "identity");
  }

  List<TypeInfo> types() {
    return schema.getColumns().stream().map(Column::getTypeInfo).toList();
  }

  StructType sparkSchema() {
    return SparkTypes.struct(
        schema.getColumns().stream()
            .map(column -> OdpsTypes.toSpark(column.getName(), column.getTypeInfo())));
  }

  RecordReader reader(byte[] stream, int batchRows) {
    return new RecordReader(
        new ByteArrayInputStream(stream),
        types(),
        Stream.of(sparkSchema().fields()).map(StructField::dataType).toList(),
        false,
        batchRows);
  }

  private String type(int depth) {
    return switch (random.nextInt(depth < 3 ? 8 : 1)) {
      case 5 -> "ARRAY<" + type(depth + 1) + ">";
      case 6 -> "MAP<" + KEYS.get(random.nextInt(KEYS.size())) + "," + type(depth + 1) + ">";
      case 7 -> "STRUCT<a:" + type(depth + 1) + ",b:" + type(depth + 1) + ">";
      default -> SCALARS.get(random.nextInt(SCALARS.size()));
    };
  }

  private Object valueOrNull(TypeInfo type) {
    return random.nextInt(5) == 0 ? null : value(type);
  }

  private Object value(TypeInfo type) {
    List<TypeInfo> parts = OdpsTypes.partsOf(type);
    int size = random.nextInt(random.nextInt(20) == 0 ? 140 : 4);
    return switch (type.getOdpsType()) {
      case ARRAY ->
          new ArrayList<>(Stream.generate(() -> valueOrNull(parts.get(0))).limit(size).toList());
      case MAP -> {
        Map<Object, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < size; i++) {
          map.put(
              switch (parts.get(0).getOdpsType()) {
                case INT -> (Object) (-i);
                case BIGINT -> (long) i << 50;
                default -> ("k" + i).getBytes(UTF_8);
              },
              valueOrNull(parts.get(1)));
        }
        yield map;
      }
      case STRUCT ->
          new SimpleStruct((StructTypeInfo) type, parts.stream().map(this::valueOrNull).toList());
      case STRING, BINARY -> {
        byte[] bytes = new byte[3 * size];
        random.nextBytes(bytes);
        yield type.getOdpsType() == OdpsType.STRING ? bytes : new Binary(bytes);
      }
      default -> scalar(type.getTypeName(), random.nextLong() >> random.nextInt(Long.SIZE));
    };
  }

  private static Object scalar(String type, long number) {
    Instant time = Instant.ofEpochSecond((int) number, Math.floorMod(number, 1_000_000_000));
    return Map.<String, Supplier<Object>>ofEntries(
            entry("TINYINT", () -> (byte) number),
            entry("SMALLINT", () -> (short) number),
            entry("INT", () -> (int) number),
            entry("BIGINT", () -> number),
            entry("FLOAT", () -> number / 7f),
            entry("DOUBLE", () -> number / 7.0),
            entry("BOOLEAN", () -> number > 0),
            entry("VARCHAR(9)", () -> new Varchar("中" + (byte) number)),
            entry("CHAR(9)", () -> new Char("c" + (byte) number)),
            entry("JSON", () -> new SimpleJsonValue("[" + number + "]")),
            entry("DECIMAL", () -> BigDecimal.valueOf(number, (int) (number % 10))),
            entry("DECIMAL(9,2)", () -> BigDecimal.valueOf((short) number, 2)),
            entry("DATE", () -> LocalDate.ofEpochDay((short) number)),
            entry(
                "DATETIME", () -> Instant.ofEpochMilli(time.toEpochMilli()).atZone(ZoneOffset.UTC)),
            entry("TIMESTAMP", () -> time),
            entry("TIMESTAMP_NTZ", () -> LocalDateTime.ofInstant(time, ZoneOffset.UTC)),
            entry(
                "INTERVAL_DAY_TIME",
                () -> new IntervalDayTime(time.getEpochSecond(), time.getNano())),
            entry("INTERVAL_YEAR_MONTH", () -> new IntervalYearMonth((short) number)))
        .get(type)
        .get();
  }
}
