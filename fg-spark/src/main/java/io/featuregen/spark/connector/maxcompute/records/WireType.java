package io.featuregen.spark.connector.maxcompute.records;

import com.aliyun.odps.OdpsType;
import com.aliyun.odps.type.TypeInfo;

/** How the values of a MaxCompute type are laid out in the stream. */
final class WireType {
  // The field numbers that do not stand for columns.
  static final int END_OF_RECORD = 33_553_408;
  static final int RECORD_COUNT = 33_554_430;
  static final int STREAM_CHECKSUM = 33_554_431;
  static final int METRICS = 1;
  static final int METRICS_CHECKSUM = 33_554_176;

  /**
   * The number of low bits in a tag that hold the Protocol Buffers wire type. The other bits hold
   * the field number.
   */
  static final int TAG_BITS = 3;

  /** The layout of a value, with the wire type of its tag. */
  enum Layout {
    /** A zigzag varint. */
    INTEGER(0),
    BOOLEAN(0),
    FLOAT(5),
    DOUBLE(1),
    /** A length, followed by that many bytes. */
    BYTES(2),
    /** Seconds and nanoseconds, as two zigzag varints. */
    TIME(2),
    /**
     * A count, and then for each element a byte that is 1 for null, followed by the value if there
     * is one.
     */
    ARRAY(2),
    /** An array of keys, and an array of values. */
    MAP(2),
    /** For each field, a byte that is 1 for null, followed by the value if there is one. */
    STRUCT(2);

    final int wireType;

    Layout(int wireType) {
      this.wireType = wireType;
    }
  }

  final TypeInfo info;
  final OdpsType odpsType;
  final Layout layout;

  /**
   * The nested types: an array's element type, a map's key and value types, or a struct's field
   * types.
   */
  final WireType[] parts;

  WireType(TypeInfo info) {
    this.info = info;
    odpsType = info.getOdpsType();
    layout = layoutOf(odpsType);
    parts = OdpsTypes.partsOf(info).stream().map(WireType::new).toArray(WireType[]::new);
  }

  boolean isNested() {
    return parts.length > 0;
  }

  private static Layout layoutOf(OdpsType type) {
    switch (type) {
      case TINYINT:
      case SMALLINT:
      case INT:
      case BIGINT:
      case DATE:
      case DATETIME:
      case INTERVAL_YEAR_MONTH:
        return Layout.INTEGER;
      default:
        return otherLayoutOf(type);
    }
  }

  private static Layout otherLayoutOf(OdpsType type) {
    switch (type) {
      case TIMESTAMP:
      case TIMESTAMP_NTZ:
      case INTERVAL_DAY_TIME:
        return Layout.TIME;
      case BOOLEAN:
      case FLOAT:
      case DOUBLE:
      case ARRAY:
      case MAP:
      case STRUCT:
        return Layout.valueOf(type.name());
      default:
        return Layout.BYTES;
    }
  }
}
