package io.featuregen.core.exec;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import org.jspecify.annotations.Nullable;

/**
 * A batch of one output column, as it was computed: flat, or as entries with an id for each row.
 */
public final class EncodedVector {
  private final ValueVector entries;
  private final ValueVector flat;
  private Encoding encoding = new Encoding();
  private long version;
  private @Nullable ValueVector dictionary;

  /**
   * The size in bytes of each entry. It is valid only while {@link #sizedVersion} equals {@link
   * #version}.
   */
  private long[] sizes = {};

  private long totalSize;
  private long sizedVersion = -1;

  /** Creates a view of whatever {@code entries} holds. Its encoding starts out flat. */
  public EncodedVector(ValueVector entries) {
    this.entries = entries;
    this.flat = new ValueVector(entries.type());
  }

  /** The entries that {@link #ids} refers to, or the rows themselves if the vector is flat. */
  public ValueVector entries() {
    return entries;
  }

  /** The index of each row's entry, or null if the vector is flat. */
  public int @Nullable [] ids() {
    return encoding.isFlat() ? null : encoding.ids();
  }

  /** A number that changes whenever the entries change, and only then. */
  public long version() {
    return version;
  }

  /**
   * Returns the first {@code rows} rows as a flat vector. Each call reuses and returns the same
   * object.
   */
  public ValueVector flatten(int rows) {
    if (encoding.isFlat()) {
      flat.viewOf(entries.column(), entries.steps());
    } else {
      flat.viewOfRows(entries, encoding.ids(), rows);
    }
    return flat;
  }

  /**
   * Makes this vector a view of a range of a reader's dictionary-encoded rows. The {@link #version}
   * changes only when the dictionary does.
   */
  @SuppressWarnings("ReferenceEquality") // A source marks a dictionary as the same by its identity.
  public void viewOfDictionary(DictionaryIds source, int from, int rows) {
    encoding.resetToDictionary(source, from, rows);
    if (source.dictionary() != dictionary) {
      dictionary = source.dictionary();
      entries.viewOf(dictionary.column(), dictionary.steps());
      version++;
    }
  }

  /** Notes that the entries have been loaded anew, with one for each row. */
  public void viewOfFlat(int rows) {
    encoding.resetToFlat(rows);
    dictionary = null;
    version++;
  }

  Encoding encoding() {
    return encoding;
  }

  /** Notes that the entries have changed. */
  void update(Encoding newEncoding) {
    encoding = newEncoding;
    version++;
  }

  /**
   * Returns an end row, at most {@code to}, such that a copy of the rows from {@code from} up to
   * that end takes at most {@code maxBytes}. The range always keeps at least one row.
   */
  public int endOfRowsWithin(int from, int to, long maxBytes) {
    int end = to;
    while (end - from > 1 && bytes(from, end) > maxBytes) {
      end = from + (end - from) / 2;
    }
    return end;
  }

  /** Returns the bytes that a range of rows would take in a writer's memory. */
  long bytes(int from, int to) {
    if (hasOneNumberEach()) {
      return (long) (to - from) * Long.BYTES;
    }
    if (encoding.isFlat()) {
      return entries.bytes(from, to);
    }
    measure();
    int[] ids = encoding.ids();
    long bytes = 0;
    for (int row = from; row < to; row++) {
      bytes += sizes[ids[row]];
    }
    return bytes;
  }

  /** Returns the bytes of memory that all entries take. */
  long entryBytes() {
    if (hasOneNumberEach()) {
      return (long) encoding.entries() * Long.BYTES;
    }
    measure();
    return totalSize;
  }

  private boolean hasOneNumberEach() {
    VectorType type = entries.type();
    return type.isScalar() && type.valueType() != ValueType.STRING;
  }

  private void measure() {
    if (sizedVersion != version) {
      sizes = sizes.length < encoding.entries() ? new long[encoding.entries()] : sizes;
      totalSize = 0;
      for (int entry = 0; entry < encoding.entries(); entry++) {
        sizes[entry] = entries.bytes(entry, entry + 1);
        totalSize += sizes[entry];
      }
      sizedVersion = version;
    }
  }
}
