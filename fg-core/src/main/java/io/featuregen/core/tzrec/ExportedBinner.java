package io.featuregen.core.tzrec;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.prototext.TextField;
import io.featuregen.core.prototext.TextMessage;
import java.util.List;
import java.util.stream.Stream;

/**
 * The binners that a feature of a pipeline.config can have. If a feature sets several, the exporter
 * takes the first in an order that depends on the feature's kind.
 */
enum ExportedBinner {
  HASH("zch", "dynamicemb", "hash_bucket_size"),
  VOCABULARY("vocab_list", "vocab_dict", "vocab_file"),
  RANGE("num_buckets"),
  BOUNDARIES("boundaries"),
  NONE;

  private static final String UNKNOWN_ID = "default_bucketize_value";

  @SuppressWarnings("ImmutableEnumChecker") // The list is never changed.
  private final List<String> fields;

  ExportedBinner(String... fields) {
    this.fields = asList(fields);
  }

  /**
   * Finds the first of {@code candidates} that the feature sets, adds it to the feature's fg.json
   * entry, and returns it. Returns {@link #NONE} if the feature sets none.
   */
  static ExportedBinner addFirst(
      PipelineFeature feature, ObjectNode entry, ExportedBinner... candidates) {
    List<ExportedBinner> set =
        Stream.of(candidates)
            .filter(binner -> binner.isSetIn(feature.settings()))
            .collect(toList());
    ExportedBinner first = set.isEmpty() ? NONE : set.get(0);
    first.addTo(entry, feature);
    return first;
  }

  /** Whether the binner takes words or integers, and not measurements. */
  boolean takesIds() {
    return this != BOUNDARIES && this != NONE;
  }

  /** A 32-bit float as the exporter writes it, which is widened to a double. */
  static double widened(TextField number) {
    return (float) number.asNumber();
  }

  private boolean isSetIn(TextMessage settings) {
    return fields.stream().filter(settings::has).count() > 0;
  }

  private void addTo(ObjectNode entry, PipelineFeature feature) {
    TextMessage settings = feature.settings();
    if (this == HASH) {
      boolean trainerMapsIds = settings.has("zch") || settings.has("dynamicemb");
      entry.put(
          "hash_bucket_size",
          trainerMapsIds ? Long.MAX_VALUE : settings.integer("hash_bucket_size", 0));
    } else if (this == VOCABULARY) {
      addVocabulary(entry, feature);
    } else if (this == RANGE) {
      entry.put("num_buckets", settings.integer("num_buckets", 0));
    } else if (this == BOUNDARIES) {
      settings.all("boundaries").stream()
          .mapToDouble(ExportedBinner::widened)
          .forEach(entry.putArray("boundaries")::add);
    }
  }

  /**
   * Adds a feature's vocabulary to its fg.json entry. Without a {@code default_bucketize_value},
   * the exporter gives id 0 to the default and id 1 to unknown words.
   */
  private static void addVocabulary(ObjectNode entry, PipelineFeature feature) {
    TextMessage settings = feature.settings();
    boolean keepsIds = settings.has(UNKNOWN_ID);
    String defaultWord = entry.path("default_value").asText();
    if (settings.has("vocab_list")) {
      ArrayNode words = entry.putArray("vocab_list");
      if (!keepsIds) {
        words.add(defaultWord).add("<OOV>");
      }
      settings.strings("vocab_list").forEach(words::add);
    } else if (settings.has("vocab_dict")) {
      ObjectNode ids = entry.putObject("vocab_dict");
      settings
          .blocks("vocab_dict")
          .forEach(pair -> ids.put(pair.string("key", ""), pair.integer("value", 0)));
      if (!keepsIds && !defaultWord.isEmpty()) {
        ids.put(defaultWord, 0);
      }
    } else if (keepsIds) {
      entry.put("vocab_file", feature.path(settings.string("vocab_file", "")));
    } else {
      throw feature.error(
          "'vocab_file' needs a '" + UNKNOWN_ID + "', the id of words that it lacks.");
    }
    entry.put(UNKNOWN_ID, settings.integer(UNKNOWN_ID, 1));
  }
}
