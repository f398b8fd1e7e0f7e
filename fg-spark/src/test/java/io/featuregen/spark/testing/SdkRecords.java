package io.featuregen.spark.testing;

import com.aliyun.odps.TableSchema;
import com.aliyun.odps.commons.proto.ProtobufRecordStreamReader;
import com.aliyun.odps.commons.proto.ProtobufRecordStreamWriter;
import com.aliyun.odps.data.ArrayRecord;
import com.aliyun.odps.data.Record;
import com.aliyun.odps.tunnel.io.CompressOption;
import com.aliyun.odps.type.TypeInfo;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tunnel's streams as the SDK writes and reads them, but with values kept as they are, as the
 * service keeps them.
 */
public final class SdkRecords {
  private static final Map<String, CompressOption.CompressAlgorithm> ALGORITHMS =
      Map.of(
          "zstd", CompressOption.CompressAlgorithm.ODPS_ZSTD,
          "deflate", CompressOption.CompressAlgorithm.ODPS_ZLIB,
          "x-lz4-frame", CompressOption.CompressAlgorithm.ODPS_LZ4_FRAME,
          "x-snappy-framed", CompressOption.CompressAlgorithm.ODPS_SNAPPY,
          "identity", CompressOption.CompressAlgorithm.ODPS_RAW);

  private SdkRecords() {}

  public static Record of(TableSchema schema, Object... values) {
    Record record =
        new ArrayRecord(schema) {
          @Override
          public void set(int index, Object value) {
            setWithoutValidation(index, (Serializable) value);
          }
        };
    IntStream.range(0, values.length).forEach(i -> record.set(i, values[i]));
    return record;
  }

  public static byte[] write(TableSchema schema, Stream<Record> records, String encoding)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ProtobufRecordStreamWriter writer =
        new ProtobufRecordStreamWriter(schema, bytes, option(encoding))) {
      for (Record record : (Iterable<Record>) records::iterator) {
        writer.write(record);
      }
    }
    return bytes.toByteArray();
  }

  /** The records, which are decoded one at a time. Maps keep their order. */
  public static Stream<Record> read(TableSchema schema, byte[] stream, String encoding) {
    try {
      ProtobufRecordStreamReader reader =
          new ProtobufRecordStreamReader(
              schema, new ByteArrayInputStream(stream), option(encoding)) {
            @Override
            public Map<?, ?> readMap(TypeInfo keyType, TypeInfo valueType) throws IOException {
              Map<Object, Object> map = new LinkedHashMap<>();
              List<?> keys = readArray(keyType);
              Iterator<?> values = readArray(valueType).iterator();
              keys.forEach(key -> map.put(key, values.next()));
              return map;
            }
          };
      return Stream.iterate(next(reader, schema), Objects::nonNull, last -> next(reader, schema));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Record next(ProtobufRecordStreamReader reader, TableSchema schema) {
    try {
      return reader.read(of(schema));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static CompressOption option(String encoding) {
    return new CompressOption(ALGORITHMS.get(encoding), 1, 0);
  }
}
