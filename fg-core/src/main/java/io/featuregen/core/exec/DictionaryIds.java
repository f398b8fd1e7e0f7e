package io.featuregen.core.exec;

import io.featuregen.core.column.ValueVector;

/** A dictionary-encoded batch of one input column. */
public final class DictionaryIds {
  private final ValueVector dictionary;
  private final int[] ids;

  /**
   * Takes a batch without copying it.
   *
   * @param dictionary must never change, because results are cached for as long as batches pass the
   *     same dictionary object
   * @param ids for each row of the batch, a row of the dictionary
   */
  public DictionaryIds(ValueVector dictionary, int[] ids) {
    this.dictionary = dictionary;
    this.ids = ids;
  }

  public ValueVector dictionary() {
    return dictionary;
  }

  public int[] ids() {
    return ids;
  }
}
