package io.featuregen.spark.connector.maxcompute;

import com.aliyun.odps.Column;
import com.aliyun.odps.data.ArrayRecord;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A record whose maps keep their order. The SDK's own copies each into a HashMap while it checks
 * it.
 */
final class OrderedRecord extends ArrayRecord {
  private static final long serialVersionUID = 1L;

  OrderedRecord(Column[] columns) {
    super(columns, false);
  }

  /** Sets a value, after the record has checked it. */
  static void set(ArrayRecord record, int index, @Nullable Object value) {
    record.set(index, value);
    keepOrder(record, index, value);
  }

  @Override
  public void set(int index, @Nullable Object value) {
    super.set(index, value);
    keepOrder(this, index, value);
  }

  private static void keepOrder(ArrayRecord record, int index, @Nullable Object value) {
    if (value instanceof Serializable
        && OdpsTypes.holdsMap(record.getColumns()[index].getTypeInfo())) {
      record.setWithoutValidation(index, (Serializable) value);
    }
  }
}
