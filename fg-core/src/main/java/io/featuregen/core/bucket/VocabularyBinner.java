package io.featuregen.core.bucket;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.text.TextMap;

/** {@code vocab_list}, {@code vocab_dict} and {@code vocab_file}: the id of the word. */
final class VocabularyBinner implements Binner {
  private final Vocabulary vocabulary;
  private final long unknownId;

  VocabularyBinner(Vocabulary vocabulary, long unknownId) {
    this.vocabulary = vocabulary;
    this.unknownId = unknownId;
  }

  @Override
  public ValueType inputType() {
    return ValueType.STRING;
  }

  @Override
  public long buckets() {
    return Math.max(vocabulary.nextId(), unknownId + 1);
  }

  @Override
  public boolean hasVocabulary() {
    return true;
  }

  @Override
  public int bin(Column input, Column result, Batch batch) {
    TextMap words = vocabulary.words();
    int unknown = 0;
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        int entry = words.find(input.values(), i);
        unknown += entry < 0 ? 1 : 0;
        result.values().addLong(entry < 0 ? unknownId : words.value(entry));
      }
      result.endRow();
    }
    return unknown;
  }
}
