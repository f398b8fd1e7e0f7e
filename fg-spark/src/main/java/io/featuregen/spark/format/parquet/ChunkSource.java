package io.featuregen.spark.format.parquet;

import io.featuregen.spark.format.DataFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** An open file, from which column chunks are read and their pages decompressed. */
final class ChunkSource implements Closeable {
  private final DataFile file;
  private final FSDataInputStream input;
  private final Closeable release;
  private final CodecFactory codecs;

  /** {@code release} closes the input. */
  ChunkSource(DataFile file, FSDataInputStream input, Closeable release, Configuration conf) {
    this.file = file;
    this.input = input;
    this.release = release;
    this.codecs = new CodecFactory(conf, 0);
  }

  /** Some writers give 0 for the offset of a dictionary that is not there. */
  static long offsetOf(ColumnMetaData chunk) {
    long dictionary = chunk.getDictionary_page_offset();
    return dictionary > 0
            && (dictionary < chunk.getData_page_offset() || chunk.getData_page_offset() == 0)
        ? dictionary
        : chunk.getData_page_offset();
  }

  DataFile file() {
    return file;
  }

  byte[] read(ColumnMetaData chunk) throws IOException {
    long size = chunk.getTotal_compressed_size();
    if (size < 0 || offsetOf(chunk) < 0 || size > file.length() - offsetOf(chunk)) {
      throw new IOException("its footer is damaged: a column lies outside the file");
    }
    byte[] bytes = new byte[Math.toIntExact(size)];
    input.seek(offsetOf(chunk));
    input.readFully(bytes);
    return bytes;
  }

  /**
   * Fills all that remains of {@code target}. Snappy, the usual codec, goes without Hadoop's
   * streams.
   */
  void decompress(CompressionCodec codec, ByteBuffer source, ByteBuffer target) throws IOException {
    int size = target.remaining();
    if (codec == CompressionCodec.SNAPPY && size > 0) {
      int from = source.arrayOffset() + source.position();
      // The native code trusts the length that the data claims.
      requireSize(Snappy.uncompressedLength(source.array(), from, source.remaining()), size);
      Snappy.uncompress(
          source.array(),
          from,
          source.remaining(),
          target.array(),
          target.arrayOffset() + target.position());
    } else if (codec == CompressionCodec.UNCOMPRESSED) {
      requireSize(source.remaining(), size);
      target.put(source);
    } else if (size > 0) {
      BytesInput compressed =
          BytesInput.from(
              source.array(), source.arrayOffset() + source.position(), source.remaining());
      CompressionCodecFactory.BytesInputDecompressor decompressor =
          ((CompressionCodecFactory) codecs)
              .getDecompressor(CompressionCodecName.fromParquet(codec));
      ByteBuffer plain = decompressor.decompress(compressed, size).toInputStream().slice(size);
      target.put(plain);
    }
  }

  @Override
  public void close() throws IOException {
    codecs.release();
    release.close();
  }

  private static void requireSize(int actual, int expected) throws IOException {
    if (actual != expected) {
      throw new IOException("a page is damaged: its size is not that of its header");
    }
  }
}
