package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;

import io.featuregen.spark.catalyst.RowDigest;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RowsChangedException;
import io.featuregen.spark.exec.TaskResults;
import io.featuregen.spark.exec.Written;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Sends each Spark partition as the Tunnel block with the partition's number. A commit takes every
 * block that the server has, so a retried task must replace its earlier attempt's block rather than
 * add one.
 */
final class BlockUpload implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The block number and row digest of each upload attempt. The server keeps the attempt that
   * arrived last.
   */
  private final CollectionAccumulator<Tuple2<Integer, RowDigest>> attempts;

  BlockUpload(JobScope scope) {
    attempts = scope.spark().sparkContext().collectionAccumulator();
  }

  /** Computes the blocks and returns their counts, without sending anything. */
  JobCounts count(JavaRDD<BlockEncoder.Piece> blocks) {
    return run(blocks, null).counts();
  }

  /** Sends the blocks, and returns their counts and the ids of the blocks that have rows. */
  Written<Long> send(JavaRDD<BlockEncoder.Piece> blocks, UploadSession session) {
    return run(blocks, session);
  }

  /**
   * Computes the blocks, and sends them if there is a session. Fails if two attempts at one block
   * had different rows, since the server may have kept either.
   */
  private Written<Long> run(JavaRDD<BlockEncoder.Piece> blocks, @Nullable UploadSession session) {
    Written<Long> written =
        Written.by(
            blocks.mapPartitionsWithIndex(
                (block, pieces) -> singletonList(take(block, pieces, session)).iterator(), false));
    Map<Integer, RowDigest> first = new HashMap<>();
    for (Tuple2<Integer, RowDigest> attempt : attempts.value()) {
      if (!first.computeIfAbsent(attempt._1(), block -> attempt._2()).hasSameRows(attempt._2())) {
        throw new RowsChangedException();
      }
    }
    return written;
  }

  /**
   * Computes one block, and sends it if there is a session. The server cuts off a writer that falls
   * silent, so the whole block goes into a local file first.
   */
  private Written<Long> take(
      int block, Iterator<BlockEncoder.Piece> pieces, @Nullable UploadSession session)
      throws IOException {
    Path file = SparkSessions.newLocalFile();
    try {
      BlockEncoder.Piece piece = pieces.next();
      try (OutputStream spool = Files.newOutputStream(file)) {
        for (; piece.digest == null; piece = pieces.next()) {
          spool.write(piece.bytes, 0, session == null ? 0 : piece.bytes.length);
        }
      }
      RowDigest digest = requireNonNull(piece.digest);
      if (session != null && digest.rows() > 0) {
        session.send(block, file);
      }
      attempts.add(new Tuple2<>(block, digest));
      return new Written<>(
          TaskResults.unpack(piece.bytes),
          digest.rows() > 0 ? singletonList((long) block) : emptyList());
    } finally {
      Files.deleteIfExists(file);
    }
  }
}
