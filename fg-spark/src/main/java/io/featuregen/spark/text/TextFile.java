package io.featuregen.spark.text;

import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Encodings;
import io.featuregen.spark.fs.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;

/** A text file whose encoding is known, or one of the byte ranges in which it is read. */
public final class TextFile implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int HEAD_BYTES = 1 << 20;

  private final URI uri;
  private final String encoding;
  private final boolean compressed;
  final long start;
  final long end;

  private TextFile(URI uri, String encoding, boolean compressed, long start, long end) {
    this.uri = uri;
    this.encoding = encoding;
    this.compressed = compressed;
    this.start = start;
    this.end = end;
  }

  static TextFile inspect(FileStatus file, Configuration conf, TextOptions options)
      throws IOException {
    byte[] head = head(file.getPath(), conf);
    Charset detected = Encodings.detect(head);
    // Java's plain UTF-16 expects a mark at the start of every line that it decodes.
    boolean needsOrder = options.encoding != null && options.encoding.name().matches("UTF-(16|32)");
    Charset charset = options.encoding == null || needsOrder ? detected : options.encoding;
    if (charset == null) {
      throw new FgException(
          Storage.show(file.getPath())
              + " is not UTF-8, UTF-16 or GBK text, and other encodings cannot be told apart. Name"
              + " it, as in --encoding windows-1252.");
    }
    return new TextFile(
        file.getPath().toUri(),
        charset.name(),
        codec(file.getPath(), conf) != null,
        0,
        file.getLen());
  }

  Charset charset() {
    return Charset.forName(encoding);
  }

  /** The first bytes of a file, decompressed. */
  public static byte[] head(Path file, Configuration conf) throws IOException {
    try (InputStream input = open(file, conf, 0)) {
      return Storage.readUpTo(input, HEAD_BYTES);
    }
  }

  /** Ranges of about the given size. Each line belongs to the range in which it starts. */
  List<TextFile> split(long bytes) {
    if (compressed) {
      return singletonList(this);
    }
    // A multiple of four never cuts a unit of UTF-16 or UTF-32.
    long step = Math.max(4, bytes - bytes % 4);
    List<TextFile> ranges = new ArrayList<>();
    for (long from = 0; from < end; from += step) {
      ranges.add(new TextFile(uri, encoding, false, from, Math.min(end, from + step)));
    }
    return unmodifiableList(ranges);
  }

  Lines lines(Configuration conf) throws IOException {
    Charset charset = charset();
    long from = Math.max(0, start - Lines.unitOf(charset));
    Lines lines =
        new Lines(
            open(path(), conf, from), charset, from, compressed ? Long.MAX_VALUE : end, name());
    if (start > 0) {
      lines.next();
    }
    return lines;
  }

  Path path() {
    return new Path(uri);
  }

  String name() {
    return Storage.show(path());
  }

  private static InputStream open(Path file, Configuration conf, long position) throws IOException {
    FSDataInputStream input = Storage.of(file, conf).open(file);
    input.seek(position);
    CompressionCodec codec = codec(file, conf);
    return codec == null ? input : codec.createInputStream(input);
  }

  private static @Nullable CompressionCodec codec(Path file, Configuration conf) {
    return new CompressionCodecFactory(conf).getCodec(file);
  }
}
