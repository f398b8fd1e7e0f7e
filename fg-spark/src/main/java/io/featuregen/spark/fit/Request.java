package io.featuregen.spark.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.bucket.Binners;
import io.featuregen.core.bucket.Vocabulary;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.TextMap;
import java.util.List;
import java.util.function.ObjLongConsumer;

/** What one feature's {@code fit} key asks for, and what an earlier fit has left to keep. */
final class Request {
  private static final String BOUNDARIES = "boundaries";
  private static final String VOCAB = "vocab";
  private static final int MAX_BUCKETS = 100_000;

  final String feature;

  /** How many buckets of equal frequency; 0 for a vocabulary. */
  final int buckets;

  final long minCount;
  final long maxSize;

  float[] oldBoundaries = {};
  TextMap oldWords = new TextMap();
  long unknownId;
  long nextId = 1;

  /** Reads the key. Its errors go to the reader's diagnostics. */
  Request(SpecReader spec) {
    feature = spec.featureName();
    KeyReader fit = spec.object(Graph.FIT);
    boolean vocabulary = fit.has(VOCAB);
    if (fit.has(BOUNDARIES) == vocabulary) {
      spec.reject(Graph.FIT, "must hold either 'boundaries' or 'vocab'");
    } else if (spec.type().equals("tokenize_feature")) {
      spec.reject(Graph.FIT, "cannot apply to a tokenizer, whose 'vocab_file' names its model");
    }
    buckets = vocabulary ? 0 : (int) fit.integer(BOUNDARIES, 2, 2, MAX_BUCKETS);
    KeyReader vocab = fit.object(VOCAB);
    minCount = vocab.integer("min_count", 1, 1, Long.MAX_VALUE);
    maxSize = vocab.integer("max_size", Integer.MAX_VALUE, 1, Integer.MAX_VALUE);
    vocab.checkUnreadKeys();
  }

  boolean isVocabulary() {
    return buckets == 0;
  }

  /** How many words may be added. */
  long room() {
    return Math.max(0, maxSize - oldWords.size());
  }

  /** Hands on the old words and then the added ones, each with its id. */
  void forEachWord(List<WordBlock> added, ObjLongConsumer<String> action) {
    for (int entry = 0; entry < oldWords.size(); entry++) {
      action.accept(new String(oldWords.keyBytes(entry), UTF_8), oldWords.value(entry));
    }
    long[] id = {nextId};
    added.forEach(block -> block.words().forEach(word -> action.accept(word, id[0]++)));
  }

  /** Takes over the binner of the feature's namesake in an older config. */
  void extend(SpecReader old) {
    Vocabulary vocabulary = isVocabulary() ? Vocabulary.read(old) : null;
    if (vocabulary != null) {
      oldWords = vocabulary.words();
      unknownId = vocabulary.unknownId(old);
      nextId = Math.max(vocabulary.nextId(), unknownId + 1);
    } else if (!isVocabulary() && Binners.isSet(old, BOUNDARIES)) {
      oldBoundaries = Binners.boundaries(old);
    } else if (!Binners.keysSetIn(old).isEmpty()) {
      throw new FgException(
          Messages.about(feature)
              + "its binner in the config to extend is of another kind, so its ids cannot be"
              + " kept.");
    }
  }
}
