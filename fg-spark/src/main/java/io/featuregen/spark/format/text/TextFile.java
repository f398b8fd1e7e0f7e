package io.featuregen.spark.format.text;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.IOUtils;

/** A text file whose compression and encoding are known. */
public final class TextFile implements Serializable {
  private static final long serialVersionUID = 1L;

  private final DataFile file;
  private final Compression compression;
  private final String encoding;

  /**
   * Detects a file's encoding from its head, and throws if the file does not have the given format.
   */
  public TextFile(FileHead head, FileFormat format, OptionValues options) {
    file = head.file;
    compression = head.compression;
    FileFormat found = head.format().orElse(format);
    boolean text = found == FileFormat.CSV || found == FileFormat.JSONL;
    if (found != format && !(text && options.has(Options.INPUT_FORMAT))) {
      throw new FgException(
          file
              + " seems to be "
              + Messages.name(found)
              + ", but the input is read as "
              + Messages.name(format)
              + ". The files of one input must have one format, which "
              + Options.INPUT_FORMAT
              + " can name.");
    }
    // Java's plain UTF-16 would expect a byte-order mark at the start of every line that it
    // decodes.
    Charset charset =
        options
            .find(Options.ENCODING)
            .filter(named -> !named.name().matches("UTF-(16|32)"))
            .orElseGet(() -> Encodings.detect(head.bytes));
    if (charset == null) {
      throw new FgException(
          file
              + " is not UTF-8, UTF-16 or GBK text, and other encodings cannot be told apart. Name"
              + " it, as in "
              + Options.ENCODING.with("windows-1252")
              + ".");
    }
    encoding = charset.name();
  }

  public static void warnOfGuessedEncoding(List<TextFile> files, JobScope scope) {
    files.stream()
        .filter(text -> !scope.options().has(Options.ENCODING) && Encodings.isGuess(text.charset()))
        .findFirst()
        .ifPresent(
            text ->
                scope.warn(
                    text
                        + " is not UTF-8, and was read as GBK. Pass "
                        + Options.ENCODING.with("GBK")
                        + " to confirm that, or name another."));
  }

  public DataFile file() {
    return file;
  }

  /**
   * Cuts the file into ranges of about {@code splitBytes}, and returns the start of each range
   * followed by the file's length. A compressed file is one range.
   */
  public long[] boundaries(long splitBytes) {
    // A multiple of four never cuts a code unit of UTF-16 or UTF-32.
    long step =
        compression == Compression.NONE ? Math.max(4, splitBytes - splitBytes % 4) : file.length();
    return LongStream.rangeClosed(0, (file.length() - 1) / step + 1)
        .map(i -> Math.min(file.length(), i * step))
        .toArray();
  }

  /**
   * Opens a reader of the lines that start within a byte range. With {@link LineReader#next}, it
   * also reads on past the range.
   */
  public LineReader lines(long start, long end, Configuration conf) throws IOException {
    long from = Math.max(0, start - LineReader.unitOf(charset()));
    LineReader lines =
        new LineReader(
            position -> open(position, conf),
            charset(),
            from,
            compression == Compression.NONE ? end : Long.MAX_VALUE,
            toString());
    if (start > 0) {
      lines.next();
    }
    return lines;
  }

  /** Opens a reader of all lines. A file that fits in {@code head} is not opened again. */
  public LineReader lines(FileHead head, Configuration conf) throws IOException {
    if (!head.isComplete()) {
      return lines(0, file.length(), conf);
    }
    return new LineReader(
        position -> new ByteArrayInputStream(head.bytes, (int) position, head.bytes.length),
        charset(),
        0,
        Long.MAX_VALUE,
        toString());
  }

  @Override
  public String toString() {
    return file.toString();
  }

  private Charset charset() {
    return Charset.forName(encoding);
  }

  private InputStream open(long position, Configuration conf) throws IOException {
    FSDataInputStream raw = file.open(conf);
    if (compression == Compression.NONE) {
      raw.seek(position);
      return raw;
    }
    InputStream input = compression.decompress(raw, file.path(), conf);
    IOUtils.skipFully(input, position);
    return input;
  }
}
