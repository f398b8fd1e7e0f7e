package io.featuregen.spark.format.parquet;

import static java.util.stream.Collectors.toList;

import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.task.TaskCleanup;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Reads selected columns of a file through parquet-java, one row group at a time, and verifies page
 * checksums.
 */
final class RowGroupReader implements Closeable {
  private final ParquetFileReader reader;
  private final Closeable release;
  private int nextGroup;
  private @Nullable PageReadStore pages;

  RowGroupReader(DataFile file, Configuration conf) throws IOException {
    ParquetReadOptions options =
        ParquetReadOptions.builder()
            .withCodecFactory(new PageCodecs(conf))
            .usePageChecksumVerification()
            .build();
    reader = ListedParquetFile.open(file, conf, options);
    release = TaskCleanup.atTaskEnd(reader);
  }

  FileMetaData metadata() {
    return reader.getFileMetaData();
  }

  List<BlockMetaData> groups() {
    return reader.getRowGroups();
  }

  /** Sets the columns to read. */
  void select(Stream<ColumnLayout> columns) {
    reader.setRequestedSchema(
        new MessageType(
            "file", columns.map(column -> column.message.getType(0)).collect(toList())));
  }

  /**
   * Returns the pages of a row group. {@code group} must be the row group that was last asked for,
   * or a later one.
   */
  PageReadStore pages(int group) throws IOException {
    if (pages == null || group >= nextGroup) {
      pages = null;
      for (; nextGroup < group; nextGroup++) {
        reader.skipNextRowGroup();
      }
      nextGroup++;
      pages = reader.readNextRowGroup();
    }
    return pages;
  }

  @Override
  public void close() throws IOException {
    release.close();
  }
}
