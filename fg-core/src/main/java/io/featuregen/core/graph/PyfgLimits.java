package io.featuregen.core.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.core.bucket.Binners;
import io.featuregen.core.column.FieldType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.Findings;
import io.featuregen.core.config.SequenceSpec;
import io.featuregen.core.config.Side;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What runs here, but what pyfg is known to refuse, so that the model could not be served. */
public final class PyfgLimits {
  private static final String CONSEQUENCE = " runs here, but pyfg refuses it.";

  /** The operators that pyfg is seen to accept in a group without a {@code value_type}. */
  private static final List<String> ALWAYS_TEXT =
      asList("tokenize_feature", "text_normalizer", "regex_replace_feature");

  private PyfgLimits() {}

  /** Warns of the settings of one feature. */
  static void check(Entry entry, Feature feature, Map<String, Feature> features) {
    if (entry.string("separator", "").getBytes(UTF_8).length > 1) {
      refuse(entry, "a 'separator' of more than one byte");
    }
    if (entry.type().equals("kv_dot_product") && entry.has("kv_delimiter")) {
      JsonNode delimiter = entry.node("kv_delimiter");
      if (!delimiter.isTextual() || delimiter.asText().getBytes(UTF_8).length != 1) {
        refuse(entry, "a 'kv_delimiter' that is not a string of one character");
      }
    }
    if (entry.type().equals("id_feature")
        && Binners.isSet(entry, "num_buckets")
        && feature.tail().defaultValue().fault() == null
        && !entry.flag("weighted", false)
        && !entry.string("default_value", "").matches("([+-]?\\d+)?")) {
      refuse(entry, "under 'num_buckets', a 'default_value' that is not one integer");
    }
    SequenceSpec sequence = feature.sequence();
    if (sequence != null) {
      checkSequence(entry, sequence);
      checkMask(entry, feature, features);
    }
  }

  /** The warning for a column that a feature reads, if it deserves one. */
  public static Optional<String> checkColumn(
      Feature feature, Source source, String sqlType, FieldType type) {
    String what = null;
    if (feature.operator().matches("(id|raw)_feature")
        && sqlType.matches("boolean|tinyint|smallint|void")) {
      what = "reading " + source.describe() + " of type " + sqlType;
    } else if (isMask(feature, source) && type.isStepped() && type.isList()) {
      what = "a mask with several values in a step";
    }
    return Optional.ofNullable(what)
        .map(text -> Findings.about(feature.name()) + text + CONSEQUENCE);
  }

  private static void checkSequence(Entry entry, SequenceSpec sequence) {
    if (entry.string("default_value", "").isEmpty()) {
      entry.assume(Choice.EMPTY_SEQUENCE_DEFAULT);
      refuse(entry, "a sequence without a 'default_value'");
    }
    if (sequence.isGroup() && !entry.has("value_type") && !ALWAYS_TEXT.contains(entry.type())) {
      refuse(entry, "a group member without a 'value_type'");
    }
    if (sequence.isGroup()
        && entry.type().equals("tokenize_feature")
        && entry.has("output_delim")) {
      refuse(entry, "a tokenizer with an 'output_delim' in a group");
    }
  }

  private static void checkMask(Entry entry, Feature feature, Map<String, Feature> features) {
    for (Source source : feature.sources()) {
      Feature mask = source.side() == Side.FEATURE ? features.get(source.name()) : null;
      if (mask != null
          && isMask(feature, source)
          && mask.type().isStepped()
          && !mask.type().isSingle()) {
        refuse(
            entry,
            "a mask with several values in a step, as from a feature whose 'value_dimension' is not"
                + " 1,");
      }
    }
  }

  private static boolean isMask(Feature feature, Source source) {
    return feature.operator().equals("bool_mask_feature")
        && source.isPerStep()
        && feature.sources().indexOf(source) == 1;
  }

  private static void refuse(Entry entry, String what) {
    entry.warn(what + CONSEQUENCE);
  }
}
