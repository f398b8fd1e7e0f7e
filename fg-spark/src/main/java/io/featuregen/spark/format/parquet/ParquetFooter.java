package io.featuregen.spark.format.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.spark.catalyst.ParquetSupport;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.UnreadableColumn;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The footer of a file. It is read without parquet-java's file reader, which fails on a type that
 * it does not know, even in a column that nothing reads.
 */
final class ParquetFooter {
  private static final int MAGIC_BYTES = 4;
  private static final int TRAILER_BYTES = Integer.BYTES + MAGIC_BYTES;

  private final FileMetaData thrift;
  private final MessageType schema;
  private final Map<String, String> metadata;
  private final Set<String> unknownTypes = new HashSet<>();
  private final Set<String> nullTypes = new HashSet<>();

  ParquetFooter(FSDataInputStream input, long length) throws IOException {
    thrift = Util.readFileMetaData(new ByteArrayInputStream(readBytes(input, length)));
    Iterator<SchemaElement> elements = thrift.getSchema().iterator();
    for (int columns = elements.next().getNum_children(); columns > 0; columns--) {
      inspectColumn(elements);
    }
    FileMetaData withoutRows =
        new FileMetaData(thrift.getVersion(), thrift.getSchema(), 0, emptyList());
    withoutRows.setKey_value_metadata(thrift.getKey_value_metadata());
    ParquetMetadata converted = new ParquetMetadataConverter().fromParquetMetadata(withoutRows);
    schema = converted.getFileMetaData().getSchema();
    metadata = converted.getFileMetaData().getKeyValueMetaData();
    if (thrift.getRow_groups().stream().mapToLong(RowGroup::getNum_rows).sum()
        != thrift.getNum_rows()) {
      throw new IOException("its footer is damaged: the rows of its row groups do not add up");
    }
  }

  static StructField sparkField(Type column) {
    try {
      return SparkTypes.field(column.getName(), ParquetSupport.sparkType(column));
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      String type = column.toString().replaceAll("\\s+", " ");
      return UnreadableColumn.of(
          column.getName(),
          "has a type that Spark cannot read: "
              + type
              + "."
              + (type.contains("NANOS") ? " Write timestamps in microseconds." : ""));
    }
  }

  MessageType schema() {
    return schema;
  }

  @Nullable String metadata(String key) {
    return metadata.get(key);
  }

  /** Some columns as Spark sees them. */
  StructType sparkSchema(Predicate<String> wanted) {
    Map<String, StructField> written = writtenBySpark();
    return SparkTypes.struct(
        schema.getFields().stream()
            .filter(column -> wanted.test(column.getName()))
            .map(
                column -> {
                  String name = column.getName();
                  if (unknownTypes.contains(name)) {
                    return UnreadableColumn.of(
                        name, "has a type that Spark cannot read, such as float16.");
                  }
                  StructField field =
                      nullTypes.contains(name)
                          ? SparkTypes.field(name, DataTypes.NullType)
                          : sparkField(column);
                  StructField own = written.getOrDefault(name, field);
                  return PlainValues.stored(own.dataType())
                          .catalogString()
                          .equals(field.dataType().catalogString())
                      ? own
                      : field;
                }));
  }

  /** The row groups whose middle lies in a range of the file, so that each belongs to one split. */
  List<RowGroup> rowGroups(long start, long end, long fileLength) {
    return thrift.getRow_groups().stream()
        .filter(group -> group.getNum_rows() != 0)
        .filter(
            group -> {
              long bytes =
                  group.getColumns().stream()
                      .mapToLong(chunk -> chunk.getMeta_data().getTotal_compressed_size())
                      .sum();
              long middle =
                  Math.max(
                      0,
                      Math.min(
                          fileLength - 1,
                          ChunkSource.offsetOf(group.getColumns().get(0).getMeta_data())
                              + bytes / 2));
              return middle >= start && middle < end;
            })
        .collect(toList());
  }

  /**
   * Spark keeps its own schema in the footer, which alone knows of user-defined types such as ML
   * vectors.
   */
  private Map<String, StructField> writtenBySpark() {
    String json = metadata.getOrDefault("org.apache.spark.sql.parquet.row.metadata", "");
    Map<String, StructField> fields = new HashMap<>();
    try {
      if (json.contains("\"udt\"") || json.contains("\"metadata\":{\"")) {
        Arrays.stream(((StructType) DataType.fromJson(json)).fields())
            .forEach(field -> fields.put(field.name(), field));
      }
    } catch (Exception e) {
      LoggerFactory.getLogger(ParquetFooter.class)
          .info("Going by Parquet's types alone: {}", e.toString());
    }
    return fields;
  }

  private void inspectColumn(Iterator<SchemaElement> elements) {
    SchemaElement top = elements.next();
    if (top.isSetLogicalType() && top.getLogicalType().isSetUNKNOWN()) {
      nullTypes.add(top.getName());
    }
    int left = 0;
    for (SchemaElement element = top; ; element = elements.next(), left--) {
      if (element.isSetLogicalType() && !element.getLogicalType().isSet()) {
        unknownTypes.add(top.getName());
        element.unsetLogicalType();
      }
      left += element.getNum_children();
      if (left == 0) {
        return;
      }
    }
  }

  private static byte[] readBytes(FSDataInputStream input, long length) throws IOException {
    byte[] trailer = new byte[TRAILER_BYTES];
    input.readFully(Math.max(0, length - TRAILER_BYTES), trailer);
    String magic = new String(trailer, Integer.BYTES, MAGIC_BYTES, ISO_8859_1);
    int size = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!magic.equals("PAR1") || size <= 0 || size > length - TRAILER_BYTES - MAGIC_BYTES) {
      throw new IOException(
          magic.equals("PARE")
              ? "it is encrypted, and parquet.crypto.factory.class is not set"
              : "it does not end in a Parquet footer, so it is cut or of another format");
    }
    byte[] footer = new byte[size];
    input.readFully(length - TRAILER_BYTES - size, footer);
    return footer;
  }
}
