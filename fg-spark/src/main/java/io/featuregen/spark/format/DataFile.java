package io.featuregen.spark.format;

import static java.util.Collections.unmodifiableMap;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.Failures;
import io.featuregen.spark.storage.Storage;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;

/** An input file, with the length that it had when its folder was listed. */
public final class DataFile implements Serializable {
  private static final long serialVersionUID = 1L;

  private final URI uri;
  private final long length;
  private final LinkedHashMap<String, @Nullable String> partition;

  /**
   * Describes a listed file. {@code partition} holds the values of the {@code k=v} folders on the
   * file's path.
   */
  public DataFile(Path path, long length, Map<String, @Nullable String> partition) {
    this.uri = path.toUri();
    this.length = length;
    this.partition = new LinkedHashMap<>(partition);
  }

  public Path path() {
    return new Path(uri);
  }

  public long length() {
    return length;
  }

  public Map<String, @Nullable String> partition() {
    return unmodifiableMap(partition);
  }

  public FSDataInputStream open(Configuration conf) throws IOException {
    return Storage.of(path(), conf).open(path());
  }

  /** An error that names this file, for anything that went wrong in reading it. */
  public RuntimeException failure(Throwable cause) {
    if (cause instanceof FgException
        || cause instanceof BufferFullException
        || cause instanceof TaskKilledException) {
      return (RuntimeException) cause;
    }
    String reason =
        cause instanceof OutOfMemoryError
            ? "it is damaged, or needs a larger heap."
            : cause instanceof EOFException
                ? "it ends too early, so it is cut or still being written."
                : Failures.explain(cause);
    return new FgException("Cannot read " + this + ": " + reason, cause);
  }

  @Override
  public String toString() {
    return Storage.show(path());
  }
}
