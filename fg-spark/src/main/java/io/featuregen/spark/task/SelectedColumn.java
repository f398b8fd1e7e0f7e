package io.featuregen.spark.task;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.DictionaryIds;
import org.jspecify.annotations.Nullable;

/** A view of selected rows of another column. */
final class SelectedColumn implements BatchColumn {
  private final BatchColumn source;
  private final int[] selected;

  SelectedColumn(BatchColumn source, int[] selected) {
    this.source = source;
    this.selected = selected;
  }

  @Override
  public void load(int from, int to, ValueVector into) {
    select(source::load, from, to, into);
  }

  @Override
  public void loadStored(int from, int to, ValueVector into) {
    select(source::loadStored, from, to, into);
  }

  @Override
  public @Nullable DictionaryIds dictionary() {
    DictionaryIds all = source.dictionary();
    if (all == null) {
      return null;
    }
    int[] ids = new int[selected.length];
    for (int row = 0; row < ids.length; row++) {
      ids[row] = all.ids()[selected[row]];
    }
    return new DictionaryIds(all.dictionary(), ids);
  }

  @Override
  public @Nullable Object get(int row) {
    return source.get(selected[row]);
  }

  @Override
  public BatchColumn asRead() {
    return source.asRead().select(selected);
  }

  @Override
  public @Nullable Object original(int row) {
    return source.original(selected[row]);
  }

  @Override
  public @Nullable String inexactValue(int row) {
    return source.inexactValue(selected[row]);
  }

  private void select(Loader loader, int from, int to, ValueVector into) {
    int first = selected[from];
    ValueVector all = into.scratch();
    loader.load(first, selected[to - 1] + 1, all);
    into.resetToBorrow(all);
    into.addRows(all, selected, from, to, first);
  }

  private interface Loader {
    void load(int from, int to, ValueVector into);
  }
}
