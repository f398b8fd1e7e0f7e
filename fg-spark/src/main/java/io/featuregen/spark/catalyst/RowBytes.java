package io.featuregen.spark.catalyst;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;

/** Turns rows of one schema into bytes and back. Equal rows have equal bytes. */
public final class RowBytes {
  private final UnsafeProjection projection;

  public RowBytes(StructType schema) {
    projection = UnsafeProjection.create(schema);
  }

  /** The bytes of a row. They are valid until the next call. */
  public byte[] of(InternalRow row) {
    return projection.apply(row).getBytes();
  }

  /** Returns a row with {@code fields} fields over the bytes that {@link #of} has made. */
  public static InternalRow toRow(byte[] bytes, int fields) {
    UnsafeRow row = new UnsafeRow(fields);
    row.pointTo(bytes, bytes.length);
    return row;
  }
}
