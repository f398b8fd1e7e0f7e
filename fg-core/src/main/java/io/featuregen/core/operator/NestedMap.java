package io.featuregen.core.operator;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Values;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Delimiter;

/** One row of a match feature's map, {@code cat^item:v,item:v|cat^item:v}, as flat entries. */
final class NestedMap {
  private static final Delimiter ITEMS = Delimiter.separator(",");

  final Values categories = new Values();
  final Values items = new Values();
  final Values values = new Values();

  private Column column = new Column();
  private int parsedStart;
  private int parsedEnd;

  /** Starts on a new batch: of texts, or of maps from category to {@code item:v,item:v}. */
  void reset(Column maps) {
    column = maps;
    parsedStart = -1;
  }

  /** Parses a row, unless it is the same as the last one, as it is for the steps of a sequence. */
  void select(int row) {
    if (parsedStart == column.start(row) && parsedEnd == column.end(row)) {
      return;
    }
    parsedStart = column.start(row);
    parsedEnd = column.end(row);
    Values outer = column.values();
    Values inner = column.hasPaired() ? column.paired() : outer;
    categories.resetToBorrow(outer);
    items.resetToBorrow(inner);
    values.resetToBorrow(inner);
    for (int i = parsedStart; i < parsedEnd; i++) {
      if (column.hasPaired()) {
        addGroup(outer.start(i), outer.end(i), inner, inner.start(i), inner.end(i));
      } else {
        addGroups(outer, i);
      }
    }
  }

  int size() {
    return values.size();
  }

  private void addGroups(Values text, int index) {
    for (int from = text.start(index); from < text.end(index); ) {
      int to = Bytes.indexOf(text.bytes(), from, text.end(index), '|');
      int caret = Bytes.indexOf(text.bytes(), from, to, '^');
      addGroup(from, caret, text, caret + 1, to);
      from = to + 1;
    }
  }

  private void addGroup(int nameStart, int nameEnd, Values text, int start, int end) {
    byte[] bytes = text.bytes();
    for (int from = start; from < end; ) {
      int to = ITEMS.find(text, from, end);
      int colon = Bytes.indexOf(bytes, from, to, ':');
      if (Bytes.trimStart(bytes, colon + 1, to) < to) {
        addTrimmed(categories, nameStart, nameEnd);
        addTrimmed(items, from, colon);
        addTrimmed(values, colon + 1, to);
      }
      from = to + 1;
    }
  }

  private static void addTrimmed(Values target, int from, int to) {
    int start = Bytes.trimStart(target.bytes(), from, to);
    target.addRange(start, Bytes.trimEnd(target.bytes(), start, to));
  }
}
