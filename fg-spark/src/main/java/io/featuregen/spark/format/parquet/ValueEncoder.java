package io.featuregen.spark.format.parquet;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the values of a column chunk: as dictionary ids for as long as that saves space, and then
 * in plain encoding. As with Spark's writer, a dictionary must pay off within 20,000 values and
 * stay under a megabyte. It is dropped sooner if the values show no sign of repeating, which saves
 * most of the time spent on trying.
 */
final class ValueEncoder {
  /** The name of dictionary encoding in version 1 pages, which Spark writes too. */
  @SuppressWarnings("deprecation")
  private static final Encoding DICTIONARY = Encoding.PLAIN_DICTIONARY;

  private static final int FIRST_CHECK = 512;
  private static final int LAST_CHECK = ParquetProperties.DEFAULT_PAGE_ROW_COUNT_LIMIT;

  /*
   * A dictionary of more distinct values than this cannot pay off in time. Among n values drawn
   * from this many distinct ones, about n * n / (2 * HOPELESS_CARDINALITY) occur twice. Each value
   * that repeats counts once, or a frequent default would hide that no other value repeats.
   */
  private static final long HOPELESS_CARDINALITY = 100_000;

  private final int width;
  private final int maxDeferred;
  private final ValueBounds bounds = new ValueBounds();
  private final PageBytes plain = new PageBytes();
  private @Nullable ValueDictionary dictionary;
  private int[] ids = {};
  private int count;
  private long seen;
  private boolean paidOff;

  /**
   * The last numbers of the open page, whose ids are not yet known. Looking up a page's numbers
   * together keeps the dictionary in the processor's cache, from which the other columns would
   * evict it between two batches.
   */
  private final ValueBuffer deferred = ValueBuffer.unbounded();

  // Used until the dictionary has paid off: how many ids of the open page have been reviewed, and
  // which ids were seen at least once and at least twice.
  private int reviewed;
  private final BitSet once = new BitSet();
  private final BitSet twice = new BitSet();

  /** The dictionary page, with the entries that existed when the last page of ids was written. */
  private @Nullable DictionaryPage dictionaryPage;

  /**
   * Creates an encoder. {@code width} is the size of one number in bytes, and {@code pageLimit} the
   * size of a full page.
   */
  ValueEncoder(int width, int pageLimit) {
    this.width = width;
    maxDeferred = pageLimit / Long.BYTES;
    dictionary = new ValueDictionary(width, bounds);
  }

  /** Returns the dictionary, or null once it has been dropped. */
  @Nullable ValueDictionary dictionary() {
    return dictionary;
  }

  /** Whether there is a dictionary that has not yet shown that it saves space. */
  boolean isOnTrial() {
    return dictionary != null && !paidOff;
  }

  /** How many values the open page has. */
  int count() {
    return count;
  }

  int pageBytes() {
    return dictionary == null ? plain.size() : count * Integer.BYTES;
  }

  /** Estimates the bytes of memory that the open page, the dictionary and its hash table hold. */
  long bufferedBytes() {
    return pageBytes()
        + (long) deferred.size() * Long.BYTES
        + (dictionary == null ? 0 : dictionary.bytes() + 48L * dictionary.size());
  }

  void add(ValueBuffer values, int from, int to) {
    if (dictionary == null) {
      plain.putPlain(values, from, to, width);
      bounds.add(values, from, to);
    } else if (paidOff && values.type() != ValueType.STRING) {
      if (deferred.size() == 0) {
        deferred.reset(values.type());
      }
      deferred.addCopies(values, from, to);
    } else {
      dictionary.intern(values, from, to, roomForIds(to - from), count);
    }
    count += to - from;
    if (deferred.size() >= maxDeferred) {
      lookUpDeferred();
    }
  }

  /**
   * Adds {@code more} slots to the open page's {@link #ids}, which the caller then fills. Returns
   * the index of the first new slot.
   */
  int extend(int more) {
    lookUpDeferred();
    roomForIds(more);
    count += more;
    return count - more;
  }

  /** Keeps only the first {@code newCount} ids of the open page. */
  void truncate(int newCount) {
    count = newCount;
  }

  /** The ids of the open page. */
  int[] ids() {
    return ids;
  }

  /**
   * Whether the dictionary is full, or does not save space. {@code complete} says that the column
   * chunk gets no more values.
   */
  boolean shouldDropDictionary(boolean complete) {
    if (dictionary == null) {
      return false;
    }
    long total = seen + count;
    long size = Math.max(1, dictionary.size());
    paidOff |=
        dictionary.bytes() + total * HybridEncoder.widthOf(dictionary.size()) / Byte.SIZE
            < total * dictionary.bytes() / size;

    return dictionary.bytes() > ParquetProperties.DEFAULT_DICTIONARY_PAGE_SIZE
        || (!paidOff && (complete || total >= LAST_CHECK || isHopeless()));
  }

  /** Whether the ids of the open page stand for far more bytes than the dictionary has. */
  boolean hasManyRepeats() {
    lookUpDeferred();
    ValueDictionary entries = requireNonNull(dictionary);
    long plainBytes = 0;
    for (int i = 0; i < count; i++) {
      plainBytes += entries.plainBytes(ids[i]);
    }
    return plainBytes > 2L * entries.bytes();
  }

  /**
   * Switches to plain encoding, both for the ids already in the open page and for all later values.
   */
  void dropDictionary() {
    lookUpDeferred();
    for (int i = 0; i < count; i++) {
      requireNonNull(dictionary).putPlain(ids[i], plain);
    }
    dictionary = null;
    ids = new int[0];
  }

  /**
   * Moves the open page's values into {@code page}, adds their bounds to the statistics, and
   * returns their encoding. A page of ids gets the bounds of the whole dictionary so far.
   */
  Encoding moveTo(PageBytes page, Statistics<?> statistics) {
    lookUpDeferred();
    boolean encoded = dictionary != null && count > 0;
    if (count > 0) {
      bounds.addTo(statistics);
    }
    if (dictionary == null) {
      page.put(plain.array(), 0, plain.size());
      plain.reset();
      bounds.reset();
    } else if (encoded) {
      HybridEncoder.putIds(ids, count, dictionary.size(), page);
      dictionaryPage = new DictionaryPage(dictionary.page(), dictionary.size(), DICTIONARY);
    }
    seen += count;
    reviewed = 0;
    count = 0;
    return encoded ? DICTIONARY : Encoding.PLAIN;
  }

  @Nullable DictionaryPage dictionaryPage() {
    return dictionaryPage;
  }

  private void lookUpDeferred() {
    if (deferred.size() > 0) {
      requireNonNull(dictionary)
          .intern(deferred, 0, deferred.size(), roomForIds(0), count - deferred.size());
      deferred.reset(deferred.type());
    }
  }

  private boolean isHopeless() {
    for (; reviewed < count; reviewed++) {
      (once.get(ids[reviewed]) ? twice : once).set(ids[reviewed]);
    }
    long distinct = once.cardinality();
    return distinct >= FIRST_CHECK
        && twice.cardinality() < distinct * distinct / (2 * HOPELESS_CARDINALITY);
  }

  private int[] roomForIds(int more) {
    if (count + more > ids.length) {
      ids = Arrays.copyOf(ids, Math.max(count + more, count + count / 2));
    }
    return ids;
  }
}
