package io.featuregen.spark.fit;

import io.featuregen.core.bucket.Binners;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.text.Messages;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one feature's {@code fit} key, and the results of an earlier fit that are to be
 * kept.
 */
final class FitRequest {
  private static final String BOUNDARIES = "boundaries";
  private static final String VOCAB = "vocab";
  private static final String NORMALIZER = "normalizer";
  private static final int MAX_BUCKETS = 100_000;

  /** The normalizers that can be fitted. */
  enum Scaling {
    ZSCORE,
    MINMAX
  }

  /** The statistics that can become a default. */
  enum Center {
    MEAN,
    MEDIAN
  }

  final String feature;

  /** How many buckets are to be fitted; 0 for none. */
  final int buckets;

  final @Nullable Scaling scaling;
  final @Nullable Center center;

  /** The vocabulary, which other features may share; null if numbers are fitted. */
  final @Nullable VocabularyRequest vocabulary;

  /** The normalizer that the feature has already, or empty text. */
  private final String ownNormalizer;

  // What an earlier fit has given the feature. Each is empty if there is nothing to keep.
  float[] oldBoundaries = {};
  String oldNormalizer = "";
  String oldDefault = "";

  /**
   * Reads a feature's {@code fit} key, and reports errors to the reader's diagnostics. {@code
   * shared} has the shared vocabularies by name, and a new one may be added to it.
   */
  FitRequest(SpecReader spec, Output output, Map<String, VocabularyRequest> shared) {
    feature = spec.featureName();
    ownNormalizer = spec.string(NORMALIZER, "");
    KeyReader fit = spec.object(Graph.FIT);
    buckets = fit.has(BOUNDARIES) ? (int) fit.integer(BOUNDARIES, 2, 2, MAX_BUCKETS) : 0;
    scaling = fit.has(NORMALIZER) ? fit.choice(NORMALIZER, Scaling.ZSCORE) : null;
    center = fit.has("default") ? fit.choice("default", Center.MEAN) : null;
    vocabulary = fit.has(VOCAB) ? VocabularyRequest.join(feature, fit.object(VOCAB), shared) : null;
    fit.rejectUnreadKeys();
    if (!spec.hasErrors()) {
      check(spec, output);
    }
  }

  /** Whether the fit changes the feature's values before they are binned. */
  boolean changesValues() {
    return scaling != null || center != null;
  }

  /** Takes over the fitted settings of the feature with the same name in an older config. */
  void extend(SpecReader old) {
    boolean sameKind =
        vocabulary != null ? vocabulary.extend(feature, old) : Binners.isSet(old, BOUNDARIES);
    if (!sameKind && (vocabulary != null || buckets > 0) && !Binners.keysSetIn(old).isEmpty()) {
      throw new FgException(
          Messages.about(feature)
              + "its binner in the config to extend is of another kind, so its ids cannot be"
              + " kept.");
    }
    oldBoundaries = sameKind && buckets > 0 ? Binners.boundaries(old) : oldBoundaries;
    oldNormalizer = scaling == null ? "" : old.string(NORMALIZER, "");
    oldDefault = center == null ? "" : old.string("default_value", "");
    requireSameValues(old.string(NORMALIZER, ""));
  }

  /**
   * Refuses to extend a feature whose values would change, since a trained model depends on them as
   * it does on the buckets.
   */
  private void requireSameValues(String normalizerOfOld) {
    if (scaling != null && oldNormalizer.isEmpty()) {
      throw changed(
          "it has no normalizer in the config to extend, so a fitted one would change its values.");
    }
    if (oldBoundaries.length > 0 && scaling == null && !ownNormalizer.equals(normalizerOfOld)) {
      throw changed(
          "it has another normalizer in the config to extend, so the old boundaries do not fit its"
              + " values.");
    }
    if (oldBoundaries.length > 0 && center != null && oldDefault.isEmpty()) {
      throw changed(
          "it has no default in the config to extend, so a fitted one would move its missing values"
              + " to another bucket.");
    }
  }

  private FgException changed(String reason) {
    return new FgException(Messages.about(feature) + reason);
  }

  private void check(SpecReader spec, Output output) {
    if ((vocabulary != null) == (buckets > 0 || changesValues())) {
      spec.reject(
          Graph.FIT,
          "must hold either 'vocab', or any of 'boundaries', 'normalizer' and 'default'");
    } else if (spec.type().equals("tokenize_feature")) {
      spec.reject(Graph.FIT, "cannot apply to a tokenizer, whose 'vocab_file' names its model");
    } else if (scaling != null) {
      checkScaling(spec, output);
    }
  }

  private void checkScaling(SpecReader spec, Output output) {
    if (!output.takesNormalizer() || !output.valueType().isFloating()) {
      spec.reject(
          Graph.FIT,
          "asks for a normalizer, which only features of a floating type take, and no formula. Let"
              + " a raw_feature read this one, and fit that");
    } else if (!ownNormalizer.isEmpty()) {
      spec.reject(
          Graph.FIT,
          "asks for a normalizer, but the feature has one. To apply both, let a raw_feature read"
              + " this one, and fit that");
    }
  }
}
