package io.featuregen.core.operator;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.stage.Split;
import io.featuregen.core.stage.SplitEntries;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.KeyIndex;
import io.featuregen.core.text.Swar;

/**
 * Looks keys up in maps. Text of {@code k:v} entries is searched as it is, eight bytes at a time,
 * and only the entry that is found is cut out. A long text that is searched again and again is
 * split after all, so that no row takes quadratic time.
 */
final class EntrySearch {
  private static final int SHORT_TEXT = 512;
  private static final int SEARCHES_BEFORE_SPLIT = 4;
  private static final int NONE = -1;

  private final Delimiter separator;
  private final Delimiter keyDelimiter;
  private final KeyIndex index = new KeyIndex();

  /** The values that were cut out of text. */
  private final Values cutOut = new Values();

  private Column maps = new Column();

  // The long row that was searched last, by its values, and its entries once it is split.
  private int longFrom;
  private int longTo;
  private int searches;
  private final Column longRow = new Column();
  private final Split split;
  private final SplitEntries splitEntries;
  private Column entries = longRow;

  EntrySearch(Input map) {
    separator = map.separator();
    keyDelimiter = map.keyDelimiter();
    split = new Split(separator);
    splitEntries = new SplitEntries(keyDelimiter);
  }

  /**
   * Starts on a batch of maps or of their text, and returns the list that {@link #find} refers to.
   */
  Values reset(Column newMaps) {
    maps = newMaps;
    longFrom = NONE;
    index.reset(maps);
    cutOut.resetToBorrow(maps.values());
    return maps.hasMapValues() ? maps.paired() : cutOut;
  }

  /** The index of the value of the row's last entry with this key, or -1. */
  int find(Batch batch, int row, Values keys, int key) {
    if (maps.hasMapValues()) {
      return index.lastIndexOf(row, keys, key);
    }
    if (isSplit(batch, row)) {
      int entry = index.lastIndexOf(0, keys, key);
      return entry < 0 ? NONE : cut(entries.paired().start(entry), entries.paired().end(entry));
    }
    int found = NONE;
    for (int text = maps.end(row) - 1; text >= maps.start(row) && found == NONE; text--) {
      found = search(maps.values().start(text), maps.values().end(text), keys, key);
    }
    return found;
  }

  /**
   * Goes backwards, looking for a separator that the key's last two bytes follow at the right
   * distance.
   */
  private int search(int from, int to, Values keys, int key) {
    Values text = maps.values();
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

  private boolean startsWith(int from, int to, Values keys, int key) {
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

  /** Cuts out the value of the entry that starts here, if its key has this length. */
  private int valueOfEntry(int start, int to, int keyLength) {
    Values text = maps.values();
    int end = separator.find(text, start, to);
    int keyEnd = keyDelimiter.find(text, start, end);
    return keyEnd - start == keyLength
        ? cut(Math.min(end, keyDelimiter.skip(text, keyEnd, end)), end)
        : NONE;
  }

  private int cut(int from, int to) {
    cutOut.addRange(from, to);
    return cutOut.size() - 1;
  }

  private boolean isSplit(Batch batch, int row) {
    int from = maps.start(row);
    int to = maps.end(row);
    if (from == to || (to - from == 1 && maps.values().length(from) <= SHORT_TEXT)) {
      return false;
    }
    if (from != longFrom || to != longTo) {
      longFrom = from;
      longTo = to;
      searches = 0;
    }
    if (searches <= SEARCHES_BEFORE_SPLIT && searches++ == SEARCHES_BEFORE_SPLIT) {
      longRow.resetToBorrow(maps);
      longRow.addAll(maps, from, to);
      longRow.endRow();
      entries = splitEntries.apply(split.apply(longRow, batch), batch);
      index.reset(entries);
    }
    return searches > SEARCHES_BEFORE_SPLIT;
  }
}
