package io.featuregen.core.operator;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.stage.Stages;
import io.featuregen.core.text.KeyIndex;
import java.util.Arrays;

/**
 * A query and a title of one row, with each term replaced by a number: the index of its last
 * occurrence in the query, or -1 for a title term that the query lacks.
 */
final class Terms {
  /**
   * The limit on query length times title length, for the overlap methods whose running time grows
   * with that product.
   */
  private static final long MAX_TERM_PAIRS = 1_000_000_000L;

  private final KeyIndex search = new KeyIndex();
  private ColumnBuffer queries = new ColumnBuffer();
  private ColumnBuffer titles = new ColumnBuffer();

  int[] query = {};
  int[] title = {};
  int queryLength;
  int titleLength;

  /** How often each term of the query occurs in the title. */
  int[] frequencies = {};

  void reset(ColumnBuffer newQueries, ColumnBuffer newTitles) {
    queries = newQueries;
    titles = newTitles;
    search.reset(queries);
  }

  /** Reads a row, and returns whether both sides have terms. */
  boolean select(int row) {
    queryLength = queries.count(row);
    titleLength = titles.count(row);
    query = number(queries, row, query);
    title = number(titles, row, title);
    frequencies = cleared(frequencies, queryLength, 0);
    for (int i = 0; i < titleLength; i++) {
      if (title[i] >= 0) {
        frequencies[title[i]]++;
      }
    }
    return queryLength > 0 && titleLength > 0;
  }

  /**
   * Returns an array whose first {@code length} elements are {@code value}. It reuses {@code
   * buffer} if that is long enough.
   */
  static int[] cleared(int[] buffer, int length, int value) {
    int[] array = buffer.length < length ? new int[2 * length] : buffer;
    Arrays.fill(array, 0, length, value);
    return array;
  }

  /** Like {@link #select}, but rejects a row that has too many pairs of terms. */
  boolean selectWithinLimit(int row, EngineBatch batch) {
    if ((long) queries.count(row) * titles.count(row) > MAX_TERM_PAIRS) {
      batch.reject(
          row,
          Stages.describe(queries, row),
          "and the title make more pairs of terms than the limit of " + MAX_TERM_PAIRS);
      return false;
    }
    return select(row);
  }

  boolean isShared(int queryIndex) {
    return frequencies[query[queryIndex]] > 0;
  }

  /**
   * Returns the number of query terms that occur in the title. A term that the query repeats counts
   * each time.
   */
  int shared() {
    int count = 0;
    for (int i = 0; i < queryLength; i++) {
      count += isShared(i) ? 1 : 0;
    }
    return count;
  }

  int indexOfQuery() {
    for (int start = 0; start + queryLength <= titleLength; start++) {
      int matched = 0;
      while (matched < queryLength && query[matched] == title[start + matched]) {
        matched++;
      }
      if (matched == queryLength) {
        return start;
      }
    }
    return -1;
  }

  boolean areEqual() {
    return queryLength == titleLength && indexOfQuery() == 0;
  }

  private int[] number(ColumnBuffer terms, int row, int[] buffer) {
    int[] numbers = cleared(buffer, terms.count(row), -1);
    for (int i = 0; i < terms.count(row); i++) {
      int found = search.lastIndexOf(row, terms.values(), terms.start(row) + i);
      if (found >= 0) {
        numbers[i] = found - queries.start(row);
      }
    }
    return numbers;
  }
}
