package io.featuregen.spark.format.text;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import net.jpountz.lz4.LZ4Factory;
import org.xerial.snappy.Snappy;

/**
 * Reads the blocks of Hadoop's Snappy and LZ4 codecs. Hadoop's own stream would take a truncated
 * file, or one of another format, for a short valid file.
 */
final class HadoopBlockStream extends InputStream {
  private static final int MAX_BLOCK_BYTES = 64 << 20;

  enum Codec {
    SNAPPY,
    LZ4
  }

  private final DataInputStream input;
  private final Codec codec;
  private ByteArrayInputStream block = new ByteArrayInputStream(new byte[0]);

  HadoopBlockStream(InputStream input, Codec codec) {
    this.input = new DataInputStream(input);
    this.codec = codec;
  }

  @Override
  public int read() throws IOException {
    return hasMore() ? block.read() : -1;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    return hasMore() ? block.read(into, from, length) : -1;
  }

  @Override
  public void close() throws IOException {
    input.close();
  }

  /**
   * Whether bytes remain, after decompressing the next block if need be. A block is its
   * uncompressed size, followed by chunks that each start with their compressed size.
   */
  private boolean hasMore() throws IOException {
    while (block.available() == 0) {
      input.mark(1);
      if (input.read() < 0) {
        return false;
      }
      input.reset();
      byte[] plain = new byte[readSize()];
      for (int filled = 0; filled < plain.length; ) {
        byte[] chunk = new byte[readSize()];
        input.readFully(chunk);
        filled += decompress(chunk, plain, filled);
      }
      block = new ByteArrayInputStream(plain);
    }
    return true;
  }

  private int decompress(byte[] chunk, byte[] plain, int at) throws IOException {
    if (codec == Codec.LZ4) {
      return LZ4Factory.safeInstance()
          .safeDecompressor()
          .decompress(chunk, 0, chunk.length, plain, at);
    }
    if (Integer.compareUnsigned(Snappy.uncompressedLength(chunk), plain.length - at) > 0) {
      throw foreign();
    }
    return Snappy.uncompress(chunk, 0, chunk.length, plain, at);
  }

  private int readSize() throws IOException {
    int size = input.readInt();
    if (size < 0 || size > MAX_BLOCK_BYTES) {
      throw foreign();
    }
    return size;
  }

  private static IOException foreign() {
    return new IOException("it is not compressed in the way that its name says");
  }
}
