package io.featuregen.spark.format.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Collections.emptyList;

import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.UnreadableColumn;
import io.featuregen.spark.format.DataFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A Parquet footer as it is stored. It reveals two things that parquet-java does not: columns of
 * the null type, and columns of a type that is newer than the library, which makes the library fail
 * on the whole file.
 */
final class RawFooter {
  private static final byte[] MAGIC = "PAR1".getBytes(ISO_8859_1);
  private static final int TRAILER_BYTES = Integer.BYTES + MAGIC.length;

  final Set<String> unknownTypes = new HashSet<>();
  final Set<String> nullTypes = new HashSet<>();

  /** The footer, without the annotations that parquet-java does not know. */
  private final FileMetaData thrift;

  RawFooter(DataFile file, Configuration conf) throws IOException {
    try (FSDataInputStream input = file.open(conf)) {
      thrift = Util.readFileMetaData(new ByteArrayInputStream(readBytes(input, file.length())));
    }
    Iterator<SchemaElement> elements = thrift.getSchema().iterator();
    for (int columns = elements.next().getNum_children(); columns > 0; columns--) {
      inspectColumn(elements);
    }
  }

  /** The columns as Spark sees them. */
  StructType sparkSchema() throws IOException {
    FileMetaData withoutRows =
        new FileMetaData(thrift.getVersion(), thrift.getSchema(), 0, emptyList());
    withoutRows.setKey_value_metadata(thrift.getKey_value_metadata());
    ParquetSchema schema =
        new ParquetSchema(
            new ParquetMetadataConverter().fromParquetMetadata(withoutRows).getFileMetaData());
    return SparkTypes.struct(
        schema.columns().stream()
            .map(
                column -> {
                  String name = column.getName();
                  if (unknownTypes.contains(name)) {
                    return UnreadableColumn.of(
                        name, "has a type that Spark cannot read, such as float16.");
                  }
                  return nullTypes.contains(name)
                      ? SparkTypes.field(name, DataTypes.NullType)
                      : schema.sparkField(column);
                }));
  }

  /**
   * Returns the bytes to append to the file so that parquet-java can open it: the footer without
   * unknown types, then its length and the magic bytes.
   */
  byte[] readableTail() throws IOException {
    ByteArrayOutputStream tail = new ByteArrayOutputStream();
    Util.writeFileMetaData(thrift, tail);
    BytesUtils.writeIntLittleEndian(tail, tail.size());
    tail.write(MAGIC);
    return tail.toByteArray();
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
    String magic = new String(trailer, Integer.BYTES, MAGIC.length, ISO_8859_1);
    int size = BytesUtils.readIntLittleEndian(trailer, 0);
    if (!magic.equals("PAR1") || size <= 0 || size > length - TRAILER_BYTES - MAGIC.length) {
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
