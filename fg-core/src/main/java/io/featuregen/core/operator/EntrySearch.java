package io.featuregen.core.operator;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.stage.Split;
import io.featuregen.core.stage.SplitEntries;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.KeyIndex;
import io.featuregen.core.text.Swar;

/**
 * Looks keys up in maps. Text of {@code k:v} entries is searched as it is, eight bytes at a time,
 * and only the entry that is found is cut out. Where the same text would be searched again and
 * again, by many keys or for many rows, it is split once instead.
 */
final class EntrySearch {
  /** The number of searches of a text that cost about as much as splitting it once. */
  private static final int SEARCHES_PER_SPLIT = 4;

  private static final int NONE = -1;

  private final Delimiter separator;
  private final Delimiter keyDelimiter;
  private final Split split;
  private final SplitEntries splitEntries;
  private final KeyIndex index = new KeyIndex();

  /** The values that were cut out of text. */
  private final ValueBuffer cutOut = new ValueBuffer();

  private final ColumnBuffer texts = new ColumnBuffer();
  private final ColumnBuffer splitMaps = new ColumnBuffer();
  private ColumnBuffer maps = new ColumnBuffer();

  EntrySearch(Input map) {
    separator = map.separator();
    keyDelimiter = map.keyDelimiter();
    split = new Split(separator);
    splitEntries = new SplitEntries(keyDelimiter);
  }

  /**
   * Starts on a batch of maps, or of their {@code k:v} text. Returns the buffer of map values that
   * the results of {@link #find} index.
   */
  ValueBuffer reset(ColumnBuffer newMaps, ColumnBuffer keys, EngineBatch batch) {
    maps =
        !newMaps.hasMapValues() && isWorthSplitting(newMaps, keys)
            ? split(newMaps, batch)
            : newMaps;
    if (maps.hasMapValues()) {
      index.reset(maps);
      return maps.mapValues();
    }
    cutOut.resetToBorrow(maps.values());
    return cutOut;
  }

  /**
   * Looks a key up in a row's map, and returns the index of its value in the buffer that {@link
   * #reset} returned, or -1. If the key occurs twice, the last entry wins.
   */
  int find(int row, ValueBuffer keys, int key) {
    if (maps.hasMapValues()) {
      return index.lastIndexOf(row, keys, key);
    }
    int found = NONE;
    for (int text = maps.end(row) - 1; text >= maps.start(row) && found == NONE; text--) {
      found = search(maps.values().start(text), maps.values().end(text), keys, key);
    }
    return found;
  }

  /**
   * Searches one text backwards for a key, and returns the index of its value or {@link #NONE}. A
   * candidate is a separator that the key's last two bytes follow at the right distance.
   */
  private int search(int from, int to, ValueBuffer keys, int key) {
    ValueBuffer text = maps.values();
    int last = keys.length(key);
    int beforeLast = Math.max(1, last - 1);
    long lastBytes = Swar.repeat(keys.bytes()[keys.start(key) + last - 1]);
    long beforeLastBytes = Swar.repeat(keys.bytes()[keys.start(key) + beforeLast - 1]);
    for (int end = to - last; end > from; end -= Long.BYTES) {
      int at = Math.max(from, end - Long.BYTES);
      long difference =
          separator.roughDifference(text.word(at))
              | (text.word(at + last) ^ lastBytes)
              | (text.word(at + beforeLast) ^ beforeLastBytes);
      for (long hits = Swar.matches(difference, 0); hits != 0; hits ^= Long.highestOneBit(hits)) {
        int start = at + Swar.lastByte(hits) + 1;
        if (startsWith(start, to, keys, key) && separator.find(text, start - 1, start) < start) {
          int found = valueOfEntry(start, to, last);
          if (found != NONE) {
            return found;
          }
        }
      }
    }
    return startsWith(from, to, keys, key) ? valueOfEntry(from, to, last) : NONE;
  }

  private boolean startsWith(int from, int to, ValueBuffer keys, int key) {
    int length = keys.length(key);
    int head = Math.min(length, Long.BYTES - 1);
    return length <= to - from
        && maps.values().partialWord(from, head) == keys.partialWord(keys.start(key), head)
        && Bytes.equal(
            maps.values().bytes(),
            from + head,
            keys.bytes(),
            keys.start(key) + head,
            length - head);
  }

  /**
   * Adds the value of the entry at {@code start} to {@link #cutOut}, and returns its index. Returns
   * {@link #NONE} if the entry's key is not {@code keyLength} bytes long.
   */
  private int valueOfEntry(int start, int to, int keyLength) {
    ValueBuffer text = maps.values();
    int end = separator.find(text, start, to);
    int keyEnd = keyDelimiter.find(text, start, end);
    if (keyEnd - start != keyLength) {
      return NONE;
    }
    cutOut.addRange(Math.min(end, keyDelimiter.skip(text, keyEnd, end)), end);
    return cutOut.size() - 1;
  }

  private static boolean isWorthSplitting(ColumnBuffer unsplit, ColumnBuffer keys) {
    ValueBuffer text = unsplit.values();
    long searchedBytes = 0;
    for (int row = 0; row < keys.rows(); row++) {
      searchedBytes += keys.count(row) * text.textBytes(unsplit.start(row), unsplit.end(row));
    }
    return searchedBytes > SEARCHES_PER_SPLIT * text.textBytes(0, text.size());
  }

  /** Splits each text once. Rows that share a text share its entries. */
  private ColumnBuffer split(ColumnBuffer unsplit, EngineBatch batch) {
    texts.resetToView(unsplit);
    texts.endFlatRows();
    ColumnBuffer entries = splitEntries.apply(split.apply(texts, batch), batch);
    splitMaps.resetToView(entries);
    for (int row = 0; row < unsplit.rows(); row++) {
      if (unsplit.isEmpty(row)) {
        splitMaps.addRow(0, 0);
      } else {
        splitMaps.addRow(entries.start(unsplit.start(row)), entries.end(unsplit.end(row) - 1));
      }
    }
    return splitMaps;
  }
}
