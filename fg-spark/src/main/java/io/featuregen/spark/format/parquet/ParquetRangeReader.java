package io.featuregen.spark.format.parquet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.ColumnNames;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.format.Projection;
import io.featuregen.spark.format.TypeWidening;
import io.featuregen.spark.task.BatchReader;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.crypto.ParquetCryptoRuntimeException;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Reads a file with our decoders if its columns are as expected and laid out in a usual way, and
 * else leaves it to Spark's reader. All ranges of a file go the same way.
 */
public final class ParquetRangeReader implements FileSplit.RangeReader {
  private static final long serialVersionUID = 1L;

  private final StructType expected;
  private final StructType columns;
  private final int batchRows;
  private final ZoneId zone;
  private final FileSplit.RangeReader sparksReader;

  /**
   * Creates a reader of {@code columns}.
   *
   * @param expected the types that the files should have for {@code columns}, before any conversion
   * @param sparksReader reads {@code columns} from the files that our decoders cannot read
   */
  public ParquetRangeReader(
      StructType expected,
      StructType columns,
      int batchRows,
      ZoneId zone,
      FileSplit.RangeReader sparksReader) {
    this.expected = expected;
    this.columns = columns;
    this.batchRows = batchRows;
    this.zone = zone;
    this.sparksReader = sparksReader;
  }

  @Override
  public BatchReader open(DataFile file, long start, long end, Configuration conf)
      throws IOException {
    RowGroupReader reader = new RowGroupReader(file, conf);
    List<ColumnLayout> layouts = layouts(new ParquetSchema(reader.metadata()));
    if (layouts == null || !reader.groups().stream().allMatch(group -> isUsual(group, reader))) {
      reader.close();
      LoggerFactory.getLogger(ParquetRangeReader.class)
          .info("Reading {} with Spark's reader", file);
      return sparksReader.open(file, start, end, conf);
    }
    List<Integer> groups =
        IntStream.range(0, reader.groups().size())
            .filter(index -> belongsTo(reader.groups().get(index), start, end, file.length()))
            .boxed()
            .collect(toList());
    StructType stored =
        SparkTypes.struct(
            layouts.stream()
                .map(layout -> SparkTypes.field(layout.message.getFieldName(0), layout.type)));
    return new Projection(stored, columns, zone)
        .apply(new ParquetBatchReader(file, conf, reader, layouts, groups, batchRows), file);
  }

  /**
   * Returns the layouts of the expected columns that the file has, in the expected order. Returns
   * null if a column's name is ambiguous, or its type or layout is not as expected.
   */
  private @Nullable List<ColumnLayout> layouts(ParquetSchema schema) {
    Map<String, List<Type>> byName = schema.columns().stream().collect(groupingBy(Type::getName));
    List<ColumnLayout> layouts = new ArrayList<>();
    for (StructField field : expected.fields()) {
      List<Type> matches =
          ColumnNames.matches(field.name(), byName.keySet()).stream()
              .flatMap(name -> requireNonNull(byName.get(name)).stream())
              .collect(toList());
      for (Type column : matches) {
        if (matches.size() > 1
            || !ParquetSchema.isUsual(column)
            || !TypeWidening.isSame(schema.sparkField(column).dataType(), field.dataType())) {
          return null;
        }
        layouts.add(new ColumnLayout(column, field.dataType()));
      }
    }
    return layouts;
  }

  /**
   * Whether a row group has no encrypted column, and no column with levels in the deprecated
   * BIT_PACKED encoding.
   */
  @SuppressWarnings("deprecation")
  private static boolean isUsual(BlockMetaData group, RowGroupReader reader) {
    try {
      return group.getColumns().stream()
          .allMatch(
              chunk ->
                  chunk.getEncodings().contains(Encoding.RLE)
                      || !chunk.getEncodings().contains(Encoding.BIT_PACKED)
                      || reader
                              .metadata()
                              .getSchema()
                              .getMaxDefinitionLevel(chunk.getPath().toArray())
                          == 0);
    } catch (ParquetCryptoRuntimeException encrypted) {
      return false;
    }
  }

  /**
   * Whether a row group belongs to a byte range. Each row group with rows belongs to the range that
   * holds its midpoint.
   */
  private static boolean belongsTo(BlockMetaData group, long start, long end, long fileLength) {
    if (group.getRowCount() == 0) {
      return false;
    }
    long middle =
        Math.max(
            0, Math.min(fileLength - 1, group.getStartingPos() + group.getCompressedSize() / 2));
    return middle >= start && middle < end;
  }
}
