package io.featuregen.core.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.text.TextMap;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** {@code vocab_list}, {@code vocab_dict} and {@code vocab_file}: the id of the word. */
public final class VocabularyBinner implements Binner {
  private final Vocabulary vocabulary;
  private final long unknownId;

  VocabularyBinner(Vocabulary vocabulary, long unknownId) {
    this.vocabulary = vocabulary;
    this.unknownId = unknownId;
  }

  public Vocabulary vocabulary() {
    return vocabulary;
  }

  /** The id of a word that the vocabulary lacks. */
  public long unknownId() {
    return unknownId;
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
  public Kind kind() {
    return Kind.VOCABULARY;
  }

  @Override
  public List<String> sampleWords() {
    TextMap words = vocabulary.words();
    return IntStream.of(0, words.size() / 2, words.size() - 1)
        .distinct()
        .mapToObj(entry -> new String(words.keyBytes(entry), UTF_8))
        .collect(toList());
  }

  @Override
  public void bin(ColumnBuffer input, ColumnBuffer result, IntConsumer onMiss) {
    TextMap words = vocabulary.words();

    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        int entry = words.find(input.values(), i);
        if (entry < 0) {
          onMiss.accept(row);
        }
        result.values().addLong(entry < 0 ? unknownId : words.value(entry));
      }
      result.endRow();
    }
  }
}
