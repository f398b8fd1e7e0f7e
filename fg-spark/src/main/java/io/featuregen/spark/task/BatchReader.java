package io.featuregen.spark.task;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads a part of the input. */
public interface BatchReader extends Closeable {
  /** The next batch, or null at the end. */
  @Nullable InputBatch next() throws IOException;

  /** Returns a reader that applies {@code change} to each batch of this reader. */
  default BatchReader map(UnaryOperator<InputBatch> change) {
    BatchReader source = this;
    return new BatchReader() {
      @Override
      public @Nullable InputBatch next() throws IOException {
        InputBatch batch = source.next();
        return batch == null ? null : change.apply(batch);
      }

      @Override
      public void close() throws IOException {
        source.close();
      }
    };
  }

  /**
   * Returns an iterator over this reader's batches. The reader is closed after the last batch, or
   * else when the task ends.
   */
  default Iterator<InputBatch> batches() {
    Closeable release = TaskCleanup.atTaskEnd(this);
    return new PullIterator<InputBatch>() {
      @Override
      protected @Nullable InputBatch pull() throws IOException {
        InputBatch batch = BatchReader.this.next();
        if (batch == null) {
          release.close();
        }
        return batch;
      }
    };
  }
}
