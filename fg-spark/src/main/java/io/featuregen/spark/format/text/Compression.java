package io.featuregen.spark.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.tukaani.xz.XZInputStream;
import org.xerial.snappy.SnappyFramedInputStream;

/**
 * The ways in which a text file may be compressed. All but Hadoop's own codecs are detected from
 * the file's first bytes.
 */
enum Compression {
  GZIP("\u001f\u008b.*"),
  BZIP2("BZh[1-9](1AY&SY|\u0017rE8P).*"),
  XZ("\u00fd7zXZ\u0000.*"),
  ZSTD("(\\(\u00b5/\u00fd|[P-_]\\*M\u0018).*"),
  LZ4("\u0004\"M\u0018.*"),
  SNAPPY("\u00ff\u0006\u0000\u0000sNaPpY.*"),
  /** One of Hadoop's codecs, which only the file's name tells. */
  HADOOP(""),
  NONE("");

  private static final int BUFFER_BYTES = 1 << 16;

  private final String magic;

  Compression(String magic) {
    this.magic = "(?s)" + magic;
  }

  static Compression detect(byte[] head, Path file) {
    String start = new String(head, 0, Math.min(head.length, 16), ISO_8859_1);
    return Stream.of(values())
        .filter(compression -> !start.isEmpty() && start.matches(compression.magic))
        .findFirst()
        .orElse(
            file.getName().matches(".*\\.(deflate|snappy|lz4|lzo|lzo_deflate)") ? HADOOP : NONE);
  }

  /**
   * Returns a stream of the decompressed bytes. Every such stream reads concatenated files, and
   * fails on a truncated file.
   */
  @SuppressWarnings("deprecation") // The builder is newer than the commons-compress of Spark.
  InputStream decompress(InputStream raw, Path file, Configuration conf) throws IOException {
    InputStream input = this == NONE ? raw : new BufferedInputStream(raw, BUFFER_BYTES);
    switch (this) {
      case GZIP:
        return new GzipCompressorInputStream(input, true);
      case BZIP2:
        return new BZip2CompressorInputStream(input, true);
      case XZ:
        return new XZInputStream(input);
      case ZSTD:
        return new ZstdInputStream(input);
      case LZ4:
        return new FramedLZ4CompressorInputStream(input, true);
      case SNAPPY:
        return new SnappyFramedInputStream(input);
      case HADOOP:
        return byName(input, file, conf);
      case NONE:
        return input;
    }
    throw new AssertionError(this);
  }

  private static InputStream byName(InputStream input, Path file, Configuration conf)
      throws IOException {
    if (file.getName().endsWith(".snappy") || file.getName().endsWith(".lz4")) {
      return new HadoopBlockStream(
          input,
          file.getName().endsWith(".lz4")
              ? HadoopBlockStream.Codec.LZ4
              : HadoopBlockStream.Codec.SNAPPY);
    }
    CompressionCodec codec = new CompressionCodecFactory(conf).getCodec(file);
    if (codec == null) {
      throw new IOException("Hadoop has no codec for its extension here");
    }
    return codec.createInputStream(input);
  }
}
