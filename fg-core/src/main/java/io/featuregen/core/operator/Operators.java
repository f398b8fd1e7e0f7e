package io.featuregen.core.operator;

import static java.util.Collections.emptyList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** The list of feature types. */
public final class Operators {
  private static final Map<String, Function<SpecReader, Definition>> TYPES = new TreeMap<>();

  static {
    TYPES.put("bm25_feature", Bm25Feature::define);
    TYPES.put("bool_mask_feature", BoolMaskFeature::define);
    TYPES.put("combine_feature", CombineFeature::define);
    TYPES.put("combo_feature", ComboFeature::define);
    TYPES.put("custom_feature", CustomFeature::define);
    TYPES.put("expr_feature", ExprFeature::define);
    TYPES.put("id_feature", IdFeature::define);
    TYPES.put("kv_dot_product", KvDotProduct::define);
    TYPES.put("lookup_feature", LookupFeature::define);
    TYPES.put("match_feature", MatchFeature::define);
    TYPES.put("overlap_feature", OverlapFeature::define);
    TYPES.put("raw_feature", RawFeature::define);
    TYPES.put("regex_replace_feature", RegexReplaceFeature::define);
    TYPES.put("slice_feature", SliceFeature::define);
    TYPES.put("str_replace_feature", StrReplaceFeature::define);
    TYPES.put("text_normalizer", TextNormalizer::define);
    TYPES.put("tokenize_feature", TokenizeFeature::define);
  }

  private Operators() {}

  public static Set<String> types() {
    return Collections.unmodifiableSet(TYPES.keySet());
  }

  /**
   * Reads a feature's operator. If {@code spec} has errors afterwards, the returned definition must
   * not run.
   */
  public static Definition define(SpecReader spec) {
    Function<SpecReader, Definition> type = TYPES.get(spec.type());
    if (type != null) {
      return type.apply(spec);
    }
    if (!spec.type().isEmpty() || !spec.hasErrors()) {
      spec.rejectChoice("feature_type", spec.type(), TYPES.keySet());
    }
    return unknown(emptyList());
  }

  /** Stands in for an operator that does not exist, so that the rest can still be checked. */
  static Definition unknown(List<Input> inputs) {
    return new Definition(
        inputs,
        () -> (batch, result) -> {},
        new Output(ValueType.STRING, 0, Shape.LIST).normalized());
  }
}
