package io.featuregen.core.bucket;

import static java.util.Arrays.asList;
import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.hash.HashFunction;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a feature's binner. */
public final class Binners {
  /** The config keys that select a binner. A feature may set at most one of them. */
  public static final List<String> KEYS =
      unmodifiableList(
          asList(
              "hash_bucket_size",
              "num_buckets",
              "boundaries",
              "vocab_list",
              "vocab_dict",
              "vocab_file"));

  private Binners() {}

  /** Returns the feature's binner, or null if it has none or the binner's settings are invalid. */
  public static @Nullable Binner read(SpecReader spec, ValueType valueType, HashFunction hash) {
    List<String> keys = keysSetIn(spec);
    if (keys.size() > 1) {
      spec.error("it has several binners (" + String.join(", ", keys) + "); keep one.");
    }
    if (keys.size() != 1) {
      return null;
    }
    switch (keys.get(0)) {
      case "hash_bucket_size":
        return new HashBinner(
            hash, valueType, spec.integer("hash_bucket_size", 1, 1, Long.MAX_VALUE));
      case "num_buckets":
        return new RangeBinner(spec.integer("num_buckets", 1, 1, Long.MAX_VALUE));
      case "boundaries":
        return new BoundaryBinner(boundaries(spec));
      default:
        Vocabulary vocabulary = Vocabulary.read(spec);
        return vocabulary == null
            ? null
            : new VocabularyBinner(vocabulary, vocabulary.unknownId(spec));
    }
  }

  /** Whether a binner's key is present and not empty. Tools write an empty value to mean "none". */
  public static boolean isSet(SpecReader spec, String key) {
    if (key.equals("vocab_file") && spec.type().equals("tokenize_feature")) {
      // Here vocab_file names the tokenizer's model, not a vocabulary to bin with.
      return false;
    }
    return !spec.value(key).isEmpty();
  }

  /** The binner keys that a feature sets. */
  public static List<String> keysSetIn(SpecReader spec) {
    return KEYS.stream().filter(key -> isSet(spec, key)).collect(toList());
  }

  /** The boundaries of a feature that has some. */
  public static float[] boundaries(SpecReader spec) {
    if (!spec.spells("boundaries")) {
      spec.assume(Assumption.LEGACY_KEYS);
    }
    String[] written =
        String.join(",", spec.strings("boundaries"))
            .replaceAll("^\\s*\\[|]\\s*$", "")
            .split(",", -1);
    float[] boundaries = new float[written.length];
    for (int i = 0; i < written.length; i++) {
      boundaries[i] = (float) spec.numberIn("boundaries", written[i]);
      if (Float.isNaN(boundaries[i]) && !spec.hasErrors()) {
        spec.reject("boundaries", "must not hold NaN");
      }
      if (i > 0 && boundaries[i] < boundaries[i - 1]) {
        spec.reject("boundaries", "must ascend, but " + written[i] + " follows " + written[i - 1]);
      }
    }
    return boundaries;
  }
}
