package io.featuregen.spark.bench;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.xerial.snappy.Snappy;

/**
 * The least that a job could take: reading and decompressing the input's pages, and compressing and
 * writing ours.
 */
final class Floor {
  private Floor() {}

  /** Seconds on two cores. */
  static double seconds(List<Path> input, List<Path> output, Path scratch) throws IOException {
    long start = System.nanoTime();
    for (Path file : input) {
      if (file.toString().endsWith(".parquet")) {
        forEachPage(file, page -> {});
      } else {
        try (InputStream text = Files.newInputStream(file)) {
          text.transferTo(OutputStream.nullOutputStream());
        }
      }
    }
    long[] nanos = {System.nanoTime() - start};
    try (OutputStream written = new BufferedOutputStream(Files.newOutputStream(scratch))) {
      for (Path file : output) {
        forEachPage(
            file,
            page -> {
              long before = System.nanoTime();
              written.write(Snappy.compress(page));
              nanos[0] += System.nanoTime() - before;
            });
      }
    }
    Files.delete(scratch);
    return nanos[0] / 2e9;
  }

  private static void forEachPage(Path file, PageConsumer consumer) throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(
                new org.apache.hadoop.fs.Path(file.toUri()), new Configuration()))) {
      for (PageReadStore group = reader.readNextRowGroup();
          group != null;
          group = reader.readNextRowGroup()) {
        for (ColumnDescriptor column : reader.getFileMetaData().getSchema().getColumns()) {
          PageReader pages = group.getPageReader(column);
          DictionaryPage dictionary = pages.readDictionaryPage();
          consumer.accept(dictionary == null ? new byte[0] : dictionary.getBytes().toByteArray());
          for (DataPage page = pages.readPage(); page != null; page = pages.readPage()) {
            consumer.accept(((DataPageV1) page).getBytes().toByteArray());
          }
        }
      }
    }
  }

  private interface PageConsumer {
    void accept(byte[] page) throws IOException;
  }
}
