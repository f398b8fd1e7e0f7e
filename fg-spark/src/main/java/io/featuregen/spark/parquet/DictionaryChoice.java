package io.featuregen.spark.parquet;

import org.apache.parquet.column.ParquetProperties;

/**
 * Decides, page by page, whether a column chunk goes on using its dictionary. The rule is that of
 * Spark's writer: it must pay off within about 20,000 values and stay under a megabyte. Values that
 * show no sign of repeating give it up sooner, which saves most of the time and memory of trying.
 */
final class DictionaryChoice {
  private static final int FIRST_CHECK = 1024;
  private static final int LAST_CHECK = 16 * FIRST_CHECK;
  private static final double STILL_GROWING = 0.9;

  private final PageValues values;
  private boolean abandoned;
  private long seen;
  private long plainBytes;
  private int sizeAtLastCheck;
  private int usedEntries;

  DictionaryChoice(PageValues values) {
    this.values = values;
  }

  /** Fills {@code ids} for the page and returns true, or returns false for a plain page. */
  boolean encode(int[] ids) {
    int count = values.count();
    for (int from = 0; from < count && !abandoned; ) {
      int to = (int) Math.min(count, from + FIRST_CHECK - seen % FIRST_CHECK);
      values.lookUp(from, to, ids);
      plainBytes += (long) values.plainBytes() * (to - from) / count;
      seen += to - from;
      abandoned =
          values.dictionaryBytes() > ParquetProperties.DEFAULT_DICTIONARY_PAGE_SIZE || failsCheck();
      from = to;
    }
    if (!abandoned) {
      usedEntries = values.dictionarySize();
    } else if (usedEntries == 0 && values.dictionarySize() > 0) {
      values.clearDictionary();
    }
    return !abandoned && count > 0;
  }

  /** Gives the dictionary up if it would serve only this one page, and not shorten it. */
  boolean paysOffAlone() {
    abandoned |= !paysOff();
    usedEntries = abandoned ? 0 : usedEntries;
    return !abandoned;
  }

  /** How many entries the pages so far refer to. */
  int usedEntries() {
    return usedEntries;
  }

  private boolean failsCheck() {
    if (seen < FIRST_CHECK || seen > LAST_CHECK || Long.bitCount(seen) != 1) {
      return false;
    }
    int size = values.dictionarySize();
    boolean growing =
        sizeAtLastCheck > 0 && size - sizeAtLastCheck >= STILL_GROWING * sizeAtLastCheck;
    boolean early = growing && seen >= 4 * FIRST_CHECK;
    sizeAtLastCheck = size;
    return (early || seen == LAST_CHECK) && !paysOff();
  }

  private boolean paysOff() {
    return values.dictionaryBytes() + seen * PageBytes.widthOf(values.dictionarySize()) / Byte.SIZE
        < plainBytes;
  }
}
