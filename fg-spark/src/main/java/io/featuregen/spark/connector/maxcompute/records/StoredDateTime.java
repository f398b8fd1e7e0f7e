package io.featuregen.spark.connector.maxcompute.records;

import com.aliyun.odps.commons.util.DateUtils;
import java.time.Instant;
import java.util.Date;

/**
 * A DATETIME as the stream stores it. Some sessions ask their clients to shift old times between
 * two calendars, which cannot always be undone. So a value keeps its stored number if the download
 * and the upload session agree on shifting.
 */
@SuppressWarnings("JavaUtilDate") // The SDK's DateUtils takes and returns only java.util.Date.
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
   * Returns the milliseconds to write for an {@link Instant} or a {@link StoredDateTime}. {@code
   * shifts} says whether the upload session shifts dates between calendars.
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
