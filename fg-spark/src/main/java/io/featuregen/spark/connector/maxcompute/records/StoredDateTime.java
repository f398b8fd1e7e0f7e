package io.featuregen.spark.connector.maxcompute.records;

import com.aliyun.odps.commons.util.DateUtils;
import java.time.Instant;
import java.util.Date;

/**
 * A DATETIME as the stream has it. Some sessions ask their clients to shift old times between two
 * calendars, which cannot always be undone. So a value that goes to a session of the same kind is
 * left alone.
 */
@SuppressWarnings("JavaUtilDate") // The SDK takes and gives no other type.
final class StoredDateTime {
  private final long millis;
  private final boolean shifted;

  StoredDateTime(long millis, boolean shifted) {
    this.millis = millis;
    this.shifted = shifted;
  }

  Instant toInstant() {
    return Instant.ofEpochMilli(
        shifted ? DateUtils.ms2date(millis, DateUtils.LOCAL_CAL).getTime() : millis);
  }

  /**
   * The number that stands for an {@link Instant} or a stored value, in a session that shifts or
   * does not.
   */
  static long millisOf(Object value, boolean shifts) {
    if (value instanceof StoredDateTime) {
      StoredDateTime stored = (StoredDateTime) value;
      return stored.shifted == shifts ? stored.millis : millisOf(stored.toInstant(), shifts);
    }
    long millis = ((Instant) value).toEpochMilli();
    return shifts ? DateUtils.date2ms(new Date(millis), DateUtils.LOCAL_CAL) : millis;
  }
}
