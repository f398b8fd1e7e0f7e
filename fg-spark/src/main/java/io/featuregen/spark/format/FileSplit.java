package io.featuregen.spark.format;

import static java.util.Objects.requireNonNull;

import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A byte range of a file, together with the reader for that range. */
public final class FileSplit implements Serializable {
  private static final long serialVersionUID = 1L;

  private final DataFile file;
  private final long start;
  private final long end;
  private final RangeReader reader;

  /** Reads the rows that belong to a range of a file. */
  public interface RangeReader extends Serializable {
    BatchReader open(DataFile file, long start, long end, Configuration conf) throws IOException;
  }

  public FileSplit(DataFile file, long start, long end, RangeReader reader) {
    this.file = file;
    this.start = start;
    this.end = end;
    this.reader = reader;
  }

  /** Cuts a file into splits of at most {@code bytes} bytes each. */
  public static List<FileSplit> of(DataFile file, long bytes, RangeReader reader) {
    List<FileSplit> splits = new ArrayList<>();
    for (long start = 0; start < file.length(); start += bytes) {
      splits.add(new FileSplit(file, start, Math.min(file.length(), start + bytes), reader));
    }
    return splits;
  }

  public DataFile file() {
    return file;
  }

  public long length() {
    return end - start;
  }

  /**
   * Reads the batches of this split, which must happen within a task. Any failure names the file.
   */
  public Iterator<InputBatch> read(Configuration conf) {
    LoggerFactory.getLogger(FileSplit.class).info("Reading {}, bytes {} to {}", file, start, end);
    return new PullIterator<InputBatch>() {
      private @Nullable Iterator<InputBatch> batches;

      @Override
      protected @Nullable InputBatch pull() {
        try {
          if (TaskContext.get().isInterrupted()) {
            throw new TaskKilledException();
          }
          batches = batches != null ? batches : reader.open(file, start, end, conf).batches();
          return batches.hasNext() ? batches.next() : null;
        } catch (Exception | OutOfMemoryError e) {
          throw file.failure(e instanceof UncheckedIOException ? requireNonNull(e.getCause()) : e);
        }
      }
    };
  }
}
