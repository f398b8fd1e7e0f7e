package io.featuregen.spark.format.parquet;

import io.featuregen.spark.format.DataFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** A listed file as parquet-java reads it, perhaps with another footer appended. */
final class ListedParquetFile implements InputFile {
  private final DataFile file;
  private final Configuration conf;
  private final byte[] tail;

  private ListedParquetFile(DataFile file, Configuration conf, byte[] tail) {
    this.file = file;
    this.conf = conf;
    this.tail = tail;
  }

  /** Opens a file, even if it has a column of a type that parquet-java does not know. */
  static ParquetFileReader open(DataFile file, Configuration conf, ParquetReadOptions options)
      throws IOException {
    try {
      return ParquetFileReader.open(new ListedParquetFile(file, conf, new byte[0]), options);
    } catch (RuntimeException e) {
      RawFooter footer = new RawFooter(file, conf);
      if (footer.unknownTypes.isEmpty()) {
        throw new IOException("its footer is damaged", e);
      }
      return ParquetFileReader.open(
          new ListedParquetFile(file, conf, footer.readableTail()), options);
    }
  }

  @Override
  public long getLength() {
    return file.length() + tail.length;
  }

  @Override
  public SeekableInputStream newStream() throws IOException {
    FSDataInputStream stored = file.open(conf);
    return tail.length == 0
        ? HadoopStreams.wrap(stored)
        : HadoopStreams.wrap(new FSDataInputStream(new WithTail(stored)));
  }

  @Override
  public String toString() {
    return file.toString();
  }

  /** A stream of the stored file, followed by the appended footer. */
  private final class WithTail extends FSInputStream {
    private final FSDataInputStream stored;
    private long position;

    WithTail(FSDataInputStream stored) {
      this.stored = stored;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count =
          position < file.length()
              ? stored.read(position, target, offset, length)
              : new ByteArrayInputStream(tail, (int) (position - file.length()), tail.length)
                  .read(target, offset, length);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 1 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public void seek(long newPosition) {
      position = newPosition;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public boolean seekToNewSource(long target) {
      return false;
    }

    @Override
    public void close() throws IOException {
      stored.close();
    }
  }
}
