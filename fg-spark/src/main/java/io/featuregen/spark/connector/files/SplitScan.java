package io.featuregen.spark.connector.files;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.connector.PartitionFilter;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.format.CellConverter;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Reads a file split as batches of the input table. It adds the values of the file's {@code k=v}
 * folders, and keeps only the rows of the job's partition.
 */
final class SplitScan implements Serializable {
  private static final long serialVersionUID = 1L;

  private final StructType columns;
  private final StructType read;
  private final HashMap<String, String> folderKeys;
  private final ZoneId zone;

  private final PartitionFilter filter;

  /**
   * Creates a scan that returns {@code columns}. {@code read} has the columns to read from the
   * files.
   */
  SplitScan(
      StructType columns,
      StructType read,
      Map<String, String> folderKeys,
      PartitionSpec partition,
      ZoneId zone) {
    this.columns = columns;
    this.read = read;
    this.folderKeys = new HashMap<>(folderKeys);
    this.zone = zone;
    this.filter = new PartitionFilter(partition, read, zone);
  }

  Iterator<InputBatch> read(FileSplit split, Configuration conf) {
    List<Function<InputBatch, BatchColumn>> makers =
        Arrays.stream(columns.fields()).map(field -> maker(field, split.file())).collect(toList());
    return PullIterator.map(
        split.read(conf),
        all -> {
          InputBatch batch = filter.apply(all);
          return batch.withColumns(
              makers.stream().map(maker -> maker.apply(batch)).collect(toList()));
        });
  }

  private Function<InputBatch, BatchColumn> maker(StructField field, DataFile file) {
    String key = folderKeys.get(field.name());
    if (key == null) {
      int index = read.fieldIndex(field.name());
      return batch -> batch.column(index);
    }
    String text = file.partition().get(key);
    Object value =
        new CellConverter(zone, CellConverter.Use.RESERVE)
            .toInternal(
                text == null ? null : PartitionTypes.withIsoDate(text, field.dataType()),
                field,
                error -> {
                  throw new FgException("The folder of " + file + " " + error + ".");
                });
    IntFunction<BatchColumn> constant = new CellCopier(field.dataType()).constant(value);
    return batch -> constant.apply(batch.rows());
  }
}
