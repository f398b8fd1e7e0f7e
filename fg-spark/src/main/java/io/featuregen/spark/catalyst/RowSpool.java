package io.featuregen.spark.catalyst;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;

/** The rows of a task on local disk, so that they can be sent more than once. */
public final class RowSpool implements Closeable {
  /** Takes rows, each of which is valid only during the call. */
  public interface RowConsumer {
    void accept(InternalRow row) throws IOException;
  }

  private final Path file;
  private final int columns;
  private long rows;

  public RowSpool(int columns) throws IOException {
    this.columns = columns;
    this.file =
        SparkEnv.get().blockManager().diskBlockManager().createTempLocalBlock()._2().toPath();
  }

  /** Adds rows that {@link Datasets#copies} has made. */
  public void append(Iterator<InternalRow> source) throws IOException {
    byte[] buffer = new byte[1 << 13];
    try (DataOutputStream output =
        new DataOutputStream(
            new BufferedOutputStream(
                Files.newOutputStream(
                    file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)))) {
      for (; source.hasNext(); rows++) {
        UnsafeRow row = (UnsafeRow) source.next();
        output.writeInt(row.getSizeInBytes());
        row.writeToStream(output, buffer);
      }
    }
  }

  public long rows() {
    return rows;
  }

  public void replay(RowConsumer consumer) throws IOException {
    UnsafeRow row = new UnsafeRow(columns);
    try (DataInputStream input =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      for (long i = 0; i < rows; i++) {
        byte[] bytes = new byte[input.readInt()];
        input.readFully(bytes);
        row.pointTo(bytes, bytes.length);
        consumer.accept(row);
      }
    }
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }
}
