package io.featuregen.spark.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.bucket.Vocabulary;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.TextMap;
import io.featuregen.spark.option.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;

/**
 * A vocabulary that is to be fitted, for one feature or for all that share it, with the words to
 * keep from an earlier fit.
 */
final class VocabularyRequest {
  /**
   * The name under which features share the vocabulary; empty if the vocabulary belongs to one
   * feature.
   */
  final String sharedName;

  final List<String> features = new ArrayList<>();
  TextMap oldWords = new TextMap();
  long unknownId;
  long nextId = 1;

  // 0 stands for a limit that no feature has set.
  private long minCount;
  private long maxSize;

  private String extendedFeature = "";

  private VocabularyRequest(String sharedName) {
    this.sharedName = sharedName;
  }

  /** Reads a feature's {@code vocab} key, and adds the feature to a new or a shared vocabulary. */
  static VocabularyRequest join(
      String feature, KeyReader keys, Map<String, VocabularyRequest> shared) {
    String name = keys.string("shared", "");
    VocabularyRequest vocabulary =
        name.isEmpty()
            ? new VocabularyRequest("")
            : shared.computeIfAbsent(name, VocabularyRequest::new);
    vocabulary.minCount = vocabulary.agreed(keys, "min_count", vocabulary.minCount);
    vocabulary.maxSize = vocabulary.agreed(keys, "max_size", vocabulary.maxSize);
    vocabulary.features.add(feature);
    keys.rejectUnreadKeys();
    return vocabulary;
  }

  long minCount() {
    return Math.max(1, minCount);
  }

  /** Returns how many words may be added before the vocabulary reaches its {@code max_size}. */
  long room() {
    return Math.max(0, (maxSize == 0 ? Integer.MAX_VALUE : maxSize) - oldWords.size());
  }

  /** Passes the old words and then the added words to an action, each with its id. */
  void forEachWord(List<WordBlock> added, ObjLongConsumer<String> action) {
    for (int entry = 0; entry < oldWords.size(); entry++) {
      action.accept(new String(oldWords.keyBytes(entry), UTF_8), oldWords.value(entry));
    }
    long[] id = {nextId};
    added.forEach(block -> block.words().forEach(word -> action.accept(word, id[0]++)));
  }

  /**
   * Takes over the vocabulary that a feature has in an older config. Returns false if the feature
   * has no vocabulary there.
   */
  boolean extend(String feature, SpecReader old) {
    Vocabulary vocabulary = Vocabulary.read(old);
    if (vocabulary == null) {
      return false;
    }
    if (!extendedFeature.isEmpty()
        && (unknownId != vocabulary.unknownId(old) || !hasOldWords(vocabulary.words()))) {
      throw new FgException(
          Messages.about(feature)
              + "in the config to extend, its ids differ from those of "
              + Messages.quote(extendedFeature)
              + ", so one shared vocabulary cannot keep both. Fit anew, without "
              + Options.EXTEND
              + ".");
    }
    extendedFeature = feature;
    oldWords = vocabulary.words();
    unknownId = vocabulary.unknownId(old);
    nextId = Math.max(vocabulary.nextId(), unknownId + 1);
    return true;
  }

  private boolean hasOldWords(TextMap words) {
    ValueBuffer word = ValueBuffer.unbounded();
    return words.size() == oldWords.size()
        && IntStream.range(0, words.size())
            .allMatch(
                entry -> {
                  byte[] bytes = words.keyBytes(entry);
                  word.reset(ValueType.STRING);
                  word.addText(bytes, 0, bytes.length);
                  int found = oldWords.find(word, 0);
                  return found >= 0 && oldWords.value(found) == words.value(entry);
                });
  }

  /**
   * Reads a limit, and rejects it if another feature has set a different one. A limit holds for the
   * whole of a shared vocabulary.
   */
  private long agreed(KeyReader keys, String key, long earlier) {
    long own = keys.integer(key, earlier, 1, Long.MAX_VALUE);
    if (earlier != 0 && own != earlier) {
      keys.reject(
          key,
          "is "
              + own
              + ", but another feature gives the vocabulary "
              + Messages.quote(sharedName)
              + " "
              + earlier);
    }
    return own;
  }
}
