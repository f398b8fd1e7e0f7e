package io.featuregen.spark.exec;

import io.featuregen.core.hash.ValueKeys;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The sort key of a piece, which is a run of adjacent rows of one group, in the shuffle. The counts
 * of a task travel under such a key too.
 */
final class PieceKey implements Comparable<PieceKey>, Serializable {
  /** The hashes of groups are below this number, and not negative. */
  static final long HASH_LIMIT = 1L << 62;

  private static final long serialVersionUID = 1L;

  /**
   * The hash of the group's key and the seed. In the key of a task's counts, it is the number of
   * the task.
   */
  final long hash;

  /** The number of rows in the piece, which is 0 in the key of a task's counts. */
  final int rows;

  /** The group's key as text, which tells apart two groups with equal hashes. */
  private final String group;

  private final long contentHash;

  private PieceKey(long hash, int rows, String group, long contentHash) {
    this.hash = hash;
    this.rows = rows;
    this.group = group;
    this.contentHash = contentHash;
  }

  static PieceKey ofRows(String group, long seed, int rows, long contentHash) {
    long hash = ValueKeys.scramble(seed);
    for (int i = 0; i < group.length(); i++) {
      hash = ValueKeys.scramble(hash + group.charAt(i));
    }
    return new PieceKey(hash >>> 2, rows, group, contentHash);
  }

  static PieceKey ofCounts(int task) {
    return new PieceKey(task, 0, "", 0);
  }

  boolean isOfCounts() {
    return rows == 0;
  }

  boolean hasSameGroup(PieceKey other) {
    return hash == other.hash && group.equals(other.group);
  }

  @Override
  public int compareTo(PieceKey other) {
    int order = hash != other.hash ? Long.compare(hash, other.hash) : group.compareTo(other.group);
    return order != 0 ? order : Long.compare(contentHash, other.contentHash);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PieceKey && compareTo((PieceKey) other) == 0;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(hash + contentHash);
  }
}
