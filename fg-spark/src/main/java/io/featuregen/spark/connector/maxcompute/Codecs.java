package io.featuregen.spark.connector.maxcompute;

import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.ZstdOutputStream;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.option.TunnelCompression;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import net.jpountz.lz4.LZ4FrameInputStream;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.SnappyFramedInputStream;

/** The compression of Tunnel's streams, by libraries that Spark ships. */
final class Codecs {
  private static final int BUFFER_BYTES = 1 << 16;

  /**
   * The fastest compression level. Even at this level, zstd's window reaches back to the previous
   * row.
   */
  private static final int LEVEL = 1;

  private Codecs() {}

  static OutputStream compress(OutputStream target, TunnelCompression compression)
      throws IOException {
    if (compression == TunnelCompression.ZSTD) {
      return new ZstdOutputStream(target, LEVEL);
    }
    return new DeflaterOutputStream(target, new Deflater(LEVEL), BUFFER_BYTES) {
      @Override
      public void close() throws IOException {
        try {
          super.close();
        } finally {
          def.end();
        }
      }
    };
  }

  /**
   * Wraps a stream in a decompressor. {@code encoding} is the value of the {@code Content-Encoding}
   * header, or null without one.
   */
  static InputStream decompress(InputStream source, @Nullable String encoding) throws IOException {
    InputStream buffered = new BufferedInputStream(source, BUFFER_BYTES);
    switch (encoding == null ? "identity" : encoding.toLowerCase(Locale.ROOT)) {
      case "zstd":
        return new ZstdInputStream(buffered);
      case "deflate":
        return new InflaterInputStream(buffered);
      case "x-lz4-frame":
        return new LZ4FrameInputStream(buffered);
      case "x-snappy-framed":
        return new SnappyFramedInputStream(buffered);
      case "identity":
      case "gzip": // The SDK has already decompressed gzip.
        return source;
      default:
        throw new FgException(
            "the records come in the unknown encoding "
                + Messages.quote(String.valueOf(encoding))
                + ".");
    }
  }
}
