package io.featuregen.spark.connector.maxcompute;

import io.featuregen.spark.catalyst.RowDigest;
import io.featuregen.spark.connector.maxcompute.records.RecordWriter;
import io.featuregen.spark.connector.maxcompute.records.StreamSchema;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.TaskOutput;
import io.featuregen.spark.exec.TaskResults;
import io.featuregen.spark.option.TunnelCompression;
import io.featuregen.spark.task.PullIterator;
import io.featuregen.spark.task.TaskCleanup;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Turns the output of some tasks into one block of compressed records. */
final class BlockEncoder implements Serializable {
  private static final long serialVersionUID = 1L;

  private final StreamSchema table;
  private final StructType job;
  private final int reserves;
  private final int[] sources;
  private final TunnelCompression compression;

  /**
   * A piece of a block: either some of its compressed bytes or, as the last piece, its counts and
   * row digest.
   */
  static final class Piece implements Serializable {
    private static final long serialVersionUID = 1L;

    /**
     * Compressed records; in the last piece, the block's counts as {@link TaskResults} packs them.
     */
    final byte[] bytes;

    /** The digest of the block's rows, which is null in all pieces but the last. */
    final @Nullable RowDigest digest;

    private Piece(byte[] bytes, @Nullable RowDigest digest) {
      this.bytes = bytes;
      this.digest = digest;
    }
  }

  /**
   * Creates an encoder. {@code sources} has, for each column of the table, its index in the job's
   * output.
   */
  BlockEncoder(StreamSchema table, BoundJob bound, int[] sources, TunnelCompression compression) {
    this.table = table;
    this.job = bound.storedSchema();
    this.reserves = bound.reserves().size();
    this.sources = sources.clone();
    this.compression = compression;
  }

  Iterator<Piece> encode(Iterator<TaskOutput> tasks) throws IOException {
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    OutputStream stream = Codecs.compress(compressed, compression);
    Closeable release = TaskCleanup.atTaskEnd(stream);
    RecordWriter writer = new RecordWriter(stream, table, job, reserves, sources);
    JobCounts counts = new JobCounts();
    return new PullIterator<Piece>() {
      private @Nullable TaskOutput task;
      private @Nullable RowDigest digest;
      private boolean ended;

      @Override
      protected @Nullable Piece pull() throws IOException {
        while (digest == null && compressed.size() == 0) {
          advance();
        }
        if (compressed.size() > 0) {
          Piece piece = new Piece(compressed.toByteArray(), null);
          compressed.reset();
          return piece;
        }
        Piece last = ended ? null : new Piece(TaskResults.pack(counts), digest);
        ended = true;
        return last;
      }

      private void advance() throws IOException {
        if (task != null && task.batches().hasNext()) {
          writer.write(task.batches().next());
        } else if (task != null) {
          counts.add(task.counts());
          task = null;
        } else if (tasks.hasNext()) {
          task = tasks.next();
        } else {
          digest = writer.finish();
          release.close();
        }
      }
    };
  }
}
