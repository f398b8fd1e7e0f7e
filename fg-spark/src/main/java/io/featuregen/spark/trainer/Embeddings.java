package io.featuregen.spark.trainer;

import static java.util.Arrays.asList;

import io.featuregen.core.FgFeature;
import io.featuregen.core.bucket.Binner;
import io.featuregen.core.bucket.VocabularyBinner;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The embedding tables of a model that is made from an fg.json. Features of one {@code shared_name}
 * share a table.
 */
final class Embeddings {
  private static final int USUAL_DIMENSION = 16;
  private static final int USUAL_ZCH_ROWS = 1_000_000;
  private static final long MAX_ROWS = Integer.MAX_VALUE;

  private final Map<String, String> namesByFeature = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  Embeddings(Collection<Feature> features) {
    Map<String, Feature> firstByName = new HashMap<>();
    for (Feature feature : features) {
      String name = feature.spec().keys().get("shared_name").text();
      Feature first = name.isEmpty() ? null : firstByName.computeIfAbsent(name, absent -> feature);
      if (first != null && (first.equals(feature) || tableOf(first).equals(tableOf(feature)))) {
        // PyTorch refuses a table that is named like a method of its dictionaries, such as "items".
        namesByFeature.put(feature.name(), name.replace('.', '_') + "_shared");
      } else if (first != null) {
        warnings.add(
            Messages.about(feature.name())
                + "it has the 'shared_name' of "
                + Messages.quote(first.name())
                + ", but other ids or another 'embedding_dim', so it gets a table of"
                + " its own.");
      }
    }
  }

  static long dimensionOf(Feature feature) {
    KeyReader keys = PlannedOutput.keysOf(feature);
    return keys.integer("embedding_dimension", keys.integer("embedding_dim", USUAL_DIMENSION));
  }

  /**
   * Declares TorchEasyRec's zero-collision table, which gives each id that it meets a row of its
   * own. In an fg.json, a hash of the largest size stands for such a table.
   */
  static void addCollisionFreeTable(TextMessage settings) {
    settings.addBlock("zch").add("zch_size", USUAL_ZCH_ROWS).addBlock("lfu");
  }

  /** Whether a table with a row for each id would not fit in memory. */
  static boolean isTooLarge(long rows) {
    return rows > MAX_ROWS;
  }

  /**
   * Returns the name of the embedding table that a feature shares, or nothing if the feature has
   * its own table.
   */
  Optional<String> nameOf(Feature feature) {
    return Optional.ofNullable(namesByFeature.get(feature.name()));
  }

  List<String> warnings() {
    return warnings;
  }

  /**
   * Returns all that two features must agree on to share a table: its size, and the id of each
   * word.
   */
  private static List<Object> tableOf(Feature feature) {
    Map<String, Long> ids = new HashMap<>();
    Binner binner = feature.postProcessing().binner();
    if (binner instanceof VocabularyBinner) {
      ((VocabularyBinner) binner).vocabulary().forEach(ids::put);
    }
    return asList(FgFeature.of(feature).embeddingRows().orElse(0), dimensionOf(feature), ids);
  }
}
