package io.featuregen.core.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;

import io.featuregen.core.bucket.Binners;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.spec.ConfigValue;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.spec.Side;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Messages;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Warns of settings and column types that featuregen accepts but pyfg is known to refuse, so that
 * the model could not be served.
 */
public final class PyfgLimits {
  private static final String CONSEQUENCE = " runs here, but pyfg refuses it.";

  /** The operators that pyfg is seen to accept in a group without a {@code value_type}. */
  private static final List<String> ALWAYS_TEXT =
      asList("tokenize_feature", "text_normalizer", "regex_replace_feature");

  private PyfgLimits() {}

  /** Warns of each setting of one feature that pyfg refuses. */
  static void check(SpecReader spec, Feature feature, Map<String, Feature> features) {
    if (spec.string("separator", "").getBytes(UTF_8).length > 1) {
      refuse(spec, "a 'separator' of more than one byte");
    }
    if (spec.type().equals("kv_dot_product") && spec.has("kv_delimiter")) {
      ConfigValue delimiter = spec.value("kv_delimiter");
      if (!delimiter.isString() || delimiter.text().getBytes(UTF_8).length != 1) {
        refuse(spec, "a 'kv_delimiter' that is not a string of one character");
      }
    }
    if (spec.type().equals("id_feature")
        && Binners.isSet(spec, "num_buckets")
        && feature.postProcessing().defaultValue().error() == null
        && !spec.flag("weighted", false)
        && !spec.string("default_value", "").matches("([+-]?\\d+)?")) {
      refuse(spec, "under 'num_buckets', a 'default_value' that is not one integer");
    }
    SequenceSpec sequence = feature.sequence();
    if (sequence != null) {
      checkSequence(spec, sequence);
      checkMask(spec, feature, features);
    }
  }

  /** Returns a warning if pyfg refuses the type of a column that a feature reads. */
  public static Optional<String> checkColumn(
      Feature feature, ResolvedInput source, String sqlType, VectorType type) {
    String what = null;
    if (feature.operator().matches("(id|raw)_feature")
        && sqlType.matches("boolean|tinyint|smallint|void")) {
      what = "reading " + source.describe() + " of type " + sqlType;
    } else if (isMask(feature, source) && type.isStepped() && type.isList()) {
      what = "a mask with several values in a step";
    }
    return Optional.ofNullable(what)
        .map(text -> Messages.about(feature.name()) + text + CONSEQUENCE);
  }

  private static void checkSequence(SpecReader spec, SequenceSpec sequence) {
    if (spec.string("default_value", "").isEmpty()) {

      refuse(spec, "a sequence without a 'default_value'");
    }
    if (sequence.isGroup() && !spec.has("value_type") && !ALWAYS_TEXT.contains(spec.type())) {
      refuse(spec, "a group member without a 'value_type'");
    }
    if (sequence.isGroup() && spec.type().equals("tokenize_feature") && spec.has("output_delim")) {
      refuse(spec, "a tokenizer with an 'output_delim' in a group");
    }
  }

  private static void checkMask(SpecReader spec, Feature feature, Map<String, Feature> features) {
    for (ResolvedInput source : feature.inputs()) {
      Feature mask = source.side() == Side.FEATURE ? features.get(source.name()) : null;
      if (mask != null
          && isMask(feature, source)
          && mask.type().isStepped()
          && !mask.type().isSingle()) {
        refuse(
            spec,
            "a mask with several values in a step, as from a feature whose 'value_dimension' is not"
                + " 1,");
      }
    }
  }

  private static boolean isMask(Feature feature, ResolvedInput source) {
    return feature.operator().equals("bool_mask_feature")
        && source.isPerStep()
        && feature.inputs().indexOf(source) == 1;
  }

  private static void refuse(SpecReader spec, String what) {
    spec.warn(what + CONSEQUENCE);
  }
}
