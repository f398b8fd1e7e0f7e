package io.featuregen.spark.catalyst;

import java.io.Serializable;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.expressions.XXH64;

/**
 * A count and two checksums of some rows, which tell whether Spark has computed the same rows
 * again.
 */
public final class RowDigest implements Serializable {
  private static final long serialVersionUID = 1L;

  private long rows;
  private long anyOrder;
  private long inOrder;

  /** Adds a row that {@link Datasets#copies} has made. */
  public void add(InternalRow row) {
    UnsafeRow bytes = (UnsafeRow) row;
    add(
        XXH64.hashUnsafeBytes(
            bytes.getBaseObject(), bytes.getBaseOffset(), bytes.getSizeInBytes(), 0));
  }

  /** Adds a row of which the caller has computed a checksum. */
  public void add(long checksum) {
    rows++;
    anyOrder += XXH64.hashLong(checksum, 0);
    inOrder = XXH64.hashLong(checksum, inOrder);
  }

  public long rows() {
    return rows;
  }

  /** Whether both digests are of the same rows, in any order. */
  public boolean hasSameRows(RowDigest other) {
    return rows == other.rows && anyOrder == other.anyOrder;
  }

  /** Whether both digests are of the same rows in the same order. */
  public boolean hasSameOrder(RowDigest other) {
    return hasSameRows(other) && inOrder == other.inOrder;
  }
}
