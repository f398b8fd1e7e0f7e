package io.featuregen.spark.format.parquet;

import io.featuregen.spark.catalyst.ParquetSupport;
import io.featuregen.spark.catalyst.PlainValues;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of any type cell by cell, through parquet-java's record assembly and Spark's
 * converters.
 */
final class RecordDecoder {
  private final RecordReader<InternalRow> records;
  private final DataType type;

  /** Creates a decoder of one column. {@code metadata} is the key-value metadata of the file. */
  RecordDecoder(
      MessageType column, DataType type, PageReadStore pages, Map<String, String> metadata) {
    this.type = type;
    records =
        new ColumnIOFactory()
            .getColumnIO(column)
            .getRecordReader(pages, ParquetSupport.materializer(column, metadata::get));
  }

  void skip(long rows) {
    for (long row = 0; row < rows; row++) {
      records.read();
    }
  }

  /** Reads the cells of the next {@code rows} rows, in Spark's internal form. */
  @Nullable Object[] read(int rows) {
    return IntStream.range(0, rows)
        .mapToObj(row -> PlainValues.get(records.read().copy(), 0, type))
        .toArray();
  }
}
