package io.featuregen.spark.trainer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.bucket.Vocabulary;
import io.featuregen.core.bucket.VocabularyBinner;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.TextMap;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a vocabulary into a feature of a pipeline.config, so that the ids stay as they are and all
 * fit TorchEasyRec's embedding table.
 */
final class TrainerVocabulary {
  private static final String UNKNOWN_WORD = "<OOV>";

  private TrainerVocabulary() {}

  /**
   * Returns the reason if the trainer cannot take the vocabulary as {@code settings} declares it.
   * {@code file} is the content of the {@code vocab_file} that the settings name, if any.
   */
  static Optional<String> problem(
      TextMessage settings, VocabularyBinner binner, byte @Nullable [] file) {
    long rows = binner.vocabulary().nextId();
    if (settings.has("num_buckets")) {
      rows = settings.integer("num_buckets", 0);
    } else if (file != null && !settings.has("vocab_list") && !settings.has("vocab_dict")) {
      if (!isReadable(file, binner.vocabulary())) {
        return Optional.of(
            "TorchEasyRec cannot read its 'vocab_file', which must be UTF-8 without empty lines or"
                + " spaces in words");
      }
      // The trainer counts the distinct words of a file without ids.
      rows =
          Encodings.lines(file).allMatch(Vocabulary::fitsInFile)
              ? binner.vocabulary().words().size()
              : rows;
    }
    return rows >= binner.buckets()
        ? Optional.empty()
        : Optional.of(
            "it has ids up to "
                + (binner.buckets() - 1)
                + ", but TorchEasyRec would give its table only "
                + rows
                + " rows");
  }

  /**
   * Replaces a feature's binner settings with a {@code vocab_dict} of the words and their ids. The
   * trainer sizes its table by the largest id, so unknown words get an entry if need be.
   */
  static void writeWithIds(TextMessage settings, VocabularyBinner binner) {
    settings
        .remove("num_buckets", "vocab_list", "vocab_dict", "vocab_file")
        .set("default_bucketize_value", binner.unknownId());
    Set<String> placeholders = new HashSet<>();
    binner
        .vocabulary()
        .forEach(
            (word, id) -> {
              settings.addBlock("vocab_dict").add("key", word).add("value", id);
              if (word.startsWith(UNKNOWN_WORD)) {
                placeholders.add(word);
              }
            });
    if (binner.unknownId() >= binner.vocabulary().nextId()) {
      String unused = UNKNOWN_WORD;
      for (int number = 2; placeholders.contains(unused); number++) {
        unused = UNKNOWN_WORD + number;
      }
      settings.addBlock("vocab_dict").add("key", unused).add("value", binner.unknownId());
    }
  }

  static boolean hasNegativeIds(VocabularyBinner binner) {
    TextMap words = binner.vocabulary().words();
    return binner.unknownId() < 0
        || IntStream.range(0, words.size()).anyMatch(entry -> words.value(entry) < 0);
  }

  private static boolean isReadable(byte[] file, Vocabulary vocabulary) {
    TextMap words = vocabulary.words();
    return Arrays.equals(Encodings.decode(file).getBytes(UTF_8), file)
        && Encodings.lines(file).noneMatch(String::isEmpty)
        && IntStream.range(0, words.size())
            .allMatch(entry -> Vocabulary.fitsInFile(new String(words.keyBytes(entry), UTF_8)));
  }
}
