package io.featuregen.spark.trainer;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgFeature;
import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.ResolvedInput;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.stage.PostProcessing;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.NumberText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Collects the settings that decide a compiled feature's values, so that two spellings of a feature
 * can be compared.
 */
final class FeatureTraits {
  /** The keys whose values are compared as exact text. */
  private static final List<String> TEXTS =
      asList("method", "formula", "operator_name", "stop_char_file");

  private FeatureTraits() {}

  /** The keys of fg.json in which two features differ. */
  static List<String> differences(Feature one, Feature other) {
    Map<String, String> others = of(other);
    return of(one).entrySet().stream()
        .filter(trait -> !trait.getValue().equals(others.get(trait.getKey())))
        .map(Map.Entry::getKey)
        .collect(toList());
  }

  /**
   * Returns whether a lookup or a match returns the values that it finds as they are, instead of
   * combining them into a number.
   */
  static boolean isDiscrete(Feature feature) {
    return PlannedOutput.keysOf(feature)
        .flag("need_discrete", feature.postProcessing().valueType() == ValueType.STRING);
  }

  private static Map<String, String> of(Feature feature) {
    KeyReader keys = PlannedOutput.keysOf(feature);
    PostProcessing postProcessing = feature.postProcessing();
    Binner binner = postProcessing.binner();
    SequenceSpec sequence = feature.sequence();
    ColumnBuffer defaultRow = postProcessing.withoutBinner().defaultValue().row();
    Map<String, Object> traits = new LinkedHashMap<>();
    traits.put("feature_type", feature.operator());
    traits.put("value_type", postProcessing.valueType());
    traits.put("value_dimension", FgFeature.of(feature).dimension());
    traits.put("need_prefix", postProcessing.hasPrefix());
    traits.put(
        "default_value",
        IntStream.range(defaultRow.start(0), defaultRow.end(0))
            .mapToObj(i -> NumberText.of(defaultRow.values(), i))
            .collect(toList()));
    traits.put("normalizer", postProcessing.hasNormalizer() ? keys.string("normalizer", "") : "");
    traits.put("binner", binner == null ? "" : binner.kind() + " " + binner.buckets());
    traits.put(
        "sequence_length", sequence == null ? "" : sequence.length() + " " + sequence.delimiter());
    traits.put("inputs", feature.inputs().stream().map(FeatureTraits::describe).collect(toList()));
    traits.put(
        "separator",
        feature.definition().splitsText() ? Delimiter.separator(keys.string("separator", "")) : "");
    traits.put("combiner", String.valueOf(feature.definition().output().combiner()));
    addOperator(feature, keys, traits);
    Map<String, String> texts = new LinkedHashMap<>();
    traits.forEach((key, value) -> texts.put(key, value.toString()));
    return texts;
  }

  private static void addOperator(Feature feature, KeyReader keys, Map<String, Object> traits) {
    TEXTS.forEach(key -> traits.put(key, keys.string(key, "")));
    traits.put(
        "need_discrete",
        feature.operator().matches("(lookup|match)_feature") && isDiscrete(feature));
    traits.put("need_weighting", feature.type().isMap());
    traits.put("match_type", keys.string("match_type", "hit").toLowerCase(Locale.ROOT));
    traits.put("output_type", keys.string("output_type", "word_id").toLowerCase(Locale.ROOT));
    traits.put("parameter", keys.integer("parameter", 0));
    // The trainer holds the numbers of a value_map as 32-bit floats, which loses nothing for a
    // feature of type float.
    boolean narrow = feature.postProcessing().valueType() == ValueType.FLOAT;
    traits.put(
        "value_map",
        keys.map("value_map").values().stream()
            .map(text -> keys.numberIn("value_map", text))
            .map(number -> narrow ? number.floatValue() : number)
            .collect(toList()));
    traits.put("fill_missing", keys.number("fill_missing", Double.NaN));
  }

  private static List<Object> describe(ResolvedInput input) {
    return asList(
        input.describe(),
        input.isPerStep(),
        input.input().keyDelimiter(),
        input.locations().stream().allMatch(InputLocation::isWhole));
  }
}
