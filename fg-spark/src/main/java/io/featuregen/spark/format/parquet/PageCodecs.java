package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ValueBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/**
 * parquet-java's codecs, except that Snappy, the usual one, is decompressed without Hadoop's
 * streams and with the padding that our decoders need.
 */
final class PageCodecs implements CompressionCodecFactory {
  private final CompressionCodecFactory standard;

  PageCodecs(Configuration conf) {
    standard = new CodecFactory(conf, 0);
  }

  /**
   * Returns the bytes of a page in an array that has {@link ValueBuffer#PADDING} spare bytes after
   * them.
   */
  static ByteBuffer padded(BytesInput page) throws IOException {
    int size = Math.toIntExact(page.size());
    ByteBuffer bytes = size == 0 ? ByteBuffer.allocate(0) : page.toInputStream().slice(size);
    if (bytes.hasArray()) {
      int from = bytes.arrayOffset() + bytes.position();
      if (bytes.array().length - from - size >= ValueBuffer.PADDING) {
        return ByteBuffer.wrap(bytes.array(), from, size);
      }
    }
    byte[] copy = new byte[size + ValueBuffer.PADDING];
    bytes.get(copy, 0, size);
    return ByteBuffer.wrap(copy, 0, size);
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    return standard.getCompressor(codec);
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    BytesInputDecompressor usual = standard.getDecompressor(codec);
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        if (size == 0) {
          return BytesInput.empty();
        }
        return codec == CompressionCodecName.SNAPPY
            ? unsnappy(padded(page), size)
            : usual.decompress(page, size);
      }

      @Override
      public void decompress(ByteBuffer page, int compressedSize, ByteBuffer target, int size)
          throws IOException {
        usual.decompress(page, compressedSize, target, size);
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public void release() {
    standard.release();
  }

  @SuppressWarnings("ByteBufferBackingArray") // Padded pages wrap a whole array.
  private static BytesInput unsnappy(ByteBuffer page, int size) throws IOException {
    // The native code trusts the length that the data claims.
    if (Snappy.uncompressedLength(page.array(), page.position(), page.remaining()) != size) {
      throw new IOException("a page is damaged: its size is not that of its header");
    }
    byte[] plain = new byte[Math.addExact(size, ValueBuffer.PADDING)];
    Snappy.uncompress(page.array(), page.position(), page.remaining(), plain, 0);
    return BytesInput.from(plain, 0, size);
  }
}
