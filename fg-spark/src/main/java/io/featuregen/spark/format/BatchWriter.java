package io.featuregen.spark.format;

import io.featuregen.spark.exec.OutputBatch;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/**
 * Writes batches to one output file. Closing the writer without {@link #finish} only releases its
 * resources.
 */
public interface BatchWriter extends Closeable {
  void write(OutputBatch batch) throws IOException;

  /** Completes the file. */
  void finish() throws IOException;

  /** Opens the files of one output. The factory is serialized and sent to the tasks. */
  interface Factory extends Serializable {
    /** Returns the extension of the output files, including the dot. */
    String extension();

    BatchWriter open(Path file) throws IOException;
  }
}
