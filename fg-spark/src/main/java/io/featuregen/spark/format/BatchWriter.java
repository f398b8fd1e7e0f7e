package io.featuregen.spark.format;

import io.featuregen.spark.exec.OutputBatch;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** One output file. Closing it without {@link #finish} only releases what it holds. */
public interface BatchWriter extends Closeable {
  void write(OutputBatch batch) throws IOException;

  /** Completes the file. */
  void finish() throws IOException;

  /** Opens the files of one output. It travels to the tasks. */
  interface Factory extends Serializable {
    /** The end of a file's name, with its dot. */
    String extension();

    BatchWriter open(Path file) throws IOException;
  }
}
