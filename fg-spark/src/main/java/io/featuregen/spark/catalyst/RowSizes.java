package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.orc.OrcFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.types.StructType;

/** Estimates from a few files' footers how many rows a reader may decode at once. */
final class RowSizes {
  static final long BATCH_BYTES = 16L << 20;
  private static final int SAMPLED_FILES = 4;

  /** About how many bytes a decoded value takes, however well it was encoded. */
  private static final int BYTES_PER_VALUE = 16;

  private RowSizes() {}

  static long rowsThatFit(HadoopFsRelation relation, StructType read) {
    Configuration conf =
        relation.sparkSession().sessionState().newHadoopConfWithOptions(relation.options());
    Set<String> columns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    columns.addAll(asList(read.fieldNames()));
    String[] files = relation.inputFiles();
    long largest = 1;
    for (int i = 0; i < files.length; i += (files.length + SAMPLED_FILES - 1) / SAMPLED_FILES) {
      largest = Math.max(largest, rowBytes(relation, files[i], conf, columns));
    }
    return Math.max(1, BATCH_BYTES / largest);
  }

  private static long rowBytes(
      HadoopFsRelation relation, String uri, Configuration conf, Set<String> columns) {
    try {
      Path file = new Path(new URI(uri));
      if (relation.fileFormat() instanceof ParquetFileFormat) {
        return parquetRowBytes(file, conf, columns);
      }
      return relation.fileFormat() instanceof OrcFileFormat ? orcRowBytes(file, conf) : 0;
    } catch (IOException | URISyntaxException | RuntimeException e) {
      // The scan reports an unreadable file, or skips it, as the session's settings say.
      return 0;
    }
  }

  private static long parquetRowBytes(Path file, Configuration conf, Set<String> columns)
      throws IOException {
    long largest = 0;
    try (ParquetFileReader reader = ParquetFileReader.open(HadoopInputFile.fromPath(file, conf))) {
      for (BlockMetaData group : reader.getRowGroups()) {
        long bytes =
            group.getColumns().stream()
                .filter(chunk -> columns.contains(chunk.getPath().toArray()[0]))
                .mapToLong(
                    chunk ->
                        Math.max(
                            chunk.getTotalUncompressedSize(),
                            chunk.getValueCount() * BYTES_PER_VALUE))
                .sum();
        largest = Math.max(largest, bytes / Math.max(1, group.getRowCount()));
      }
    }
    return largest;
  }

  static long orcRowBytes(Path file, Configuration conf) throws IOException {
    try (Reader reader = OrcFile.createReader(file, OrcFile.readerOptions(conf))) {
      return reader.getRawDataSize() / Math.max(1, reader.getNumberOfRows());
    }
  }
}
