package io.featuregen.core.tzrec;

import static io.featuregen.core.tzrec.ExportedBinner.BOUNDARIES;
import static io.featuregen.core.tzrec.ExportedBinner.HASH;
import static io.featuregen.core.tzrec.ExportedBinner.NONE;
import static io.featuregen.core.tzrec.ExportedBinner.RANGE;
import static io.featuregen.core.tzrec.ExportedBinner.VOCABULARY;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Turns one feature of a pipeline.config into its entries of fg.json, by the rules of
 * TorchEasyRec's exporter. A vector lookup and a tokenizer with a normalizer each give two entries:
 * a stub, and a feature that reads the stub.
 */
final class FeatureExporter {
  private static final String STANDARD_SEPARATOR = "\u001d";
  private static final Map<String, Consumer<FeatureExporter>> KINDS = new TreeMap<>();

  static {
    KINDS.put("bool_mask_feature", FeatureExporter::boolMask);
    KINDS.put("combine_feature", FeatureExporter::combine);
    KINDS.put("combo_feature", FeatureExporter::combo);
    KINDS.put("custom_feature", FeatureExporter::custom);
    KINDS.put("expr_feature", FeatureExporter::expr);
    KINDS.put("id_feature", FeatureExporter::id);
    KINDS.put("kv_dot_product", FeatureExporter::kvDotProduct);
    KINDS.put("lookup_feature", FeatureExporter::lookup);
    KINDS.put("match_feature", FeatureExporter::match);
    KINDS.put("overlap_feature", FeatureExporter::overlap);
    KINDS.put("raw_feature", FeatureExporter::raw);
    KINDS.put("regex_replace_feature", FeatureExporter::regexReplace);
    KINDS.put("tokenize_feature", FeatureExporter::tokenize);
  }

  private final PipelineFeature feature;
  private final TextMessage settings;
  private final String name;
  private final List<ObjectNode> entries = new ArrayList<>();

  /** The entry that is being filled. */
  private ObjectNode entry;

  private FeatureExporter(PipelineFeature feature) {
    this.feature = feature;
    settings = feature.settings();
    name = settings.string("feature_name", "");
    entry = newEntry(feature.kind(), name);
  }

  static List<ObjectNode> export(PipelineFeature feature) {
    Consumer<FeatureExporter> kind = KINDS.get(feature.kind());
    if (kind == null) {
      throw TextMessage.error(
          feature.entry().line(),
          Messages.quote(feature.kind())
              + " is no known kind of feature."
              + Suggestions.suggest(feature.kind(), KINDS.keySet())
              + " Known: "
              + String.join(", ", KINDS.keySet())
              + ".");
    }
    FeatureExporter exporter = new FeatureExporter(feature);
    kind.accept(exporter);
    return exporter.finish();
  }

  private void id() {
    input("expression", "expression");
    ids();
    entry.put("need_prefix", false);
    if (settings.flag("weighted", false)) {
      entry.put("weighted", true);
    }
  }

  private void boolMask() {
    inputs("expression");
    ids();
  }

  private void ids() {
    defaultAndSeparator("");
    entry
        .put("value_type", settings.string("fg_value_type", "string"))
        .put("value_dim", idDimension());
    binner(HASH, VOCABULARY, RANGE);
  }

  private void combo() {
    inputs("expression");
    defaultAndSeparator("");
    entry.put("value_type", "string").put("need_prefix", false).put("value_dim", idDimension());
    binner(HASH, VOCABULARY);
  }

  private void raw() {
    input("expression", "expression");
    defaultAndSeparator("0");
    entry.put("value_type", "float");
    if (dimension() > 1) {
      entry.put("value_dim", dimension());
    } else {
      entry.remove("separator");
    }
    normalizerUnlessEmpty();
    binner(BOUNDARIES);
  }

  private void combine() {
    input("expression", "expression");
    defaultAndSeparator("");
    copyString("normalizer");
    for (TextMessage pair : settings.blocks("value_map")) {
      entry
          .withObject("/value_map")
          .put(pair.string("key", ""), pair.last("value").map(ExportedBinner::widened).orElse(0.0));
    }
    ExportedBinner binner = binner(RANGE, BOUNDARIES);
    entry
        .put("value_type", binner == RANGE ? "int64" : "float")
        .put("need_prefix", false)
        .put("combiner", combiner());
    if (binner != NONE) {
      entry.put("value_dim", 1);
    }
  }

  private void lookup() {
    input("map", "map");
    input("key", "key");
    entry.put("needKey", settings.flag("need_key", false));
    if (dimension() > 1) {
      vectorLookup();
      return;
    }
    defaultAndSeparator("0");
    copyString("normalizer");
    String type =
        settings.string(
            "fg_value_type",
            binner(HASH, RANGE, VOCABULARY, BOUNDARIES).takesIds() ? "string" : "float");
    boolean discrete = settings.flag("need_discrete", false) || type.equals("string");
    String combiner = combiner();
    entry
        .put("value_type", type)
        .put("needDiscrete", discrete)
        .put("combiner", discrete ? "" : combiner);
    if (discrete || combiner.isEmpty()) {
      entry.put("value_dim", dimension());
    }
  }

  /**
   * Exports a lookup of vectors as two entries: a stub looks up the vector as text, and a raw
   * feature splits the text.
   */
  private void vectorLookup() {
    String separator = settings.string("value_separator", ",");
    if (dimension() > 1 << 20) {
      throw feature.error("'value_dim' is too large: " + dimension() + ".");
    }
    entry
        .put(
            "default_value",
            String.join(
                separator, Collections.nCopies((int) dimension(), feature.defaultValue("0"))))
        .put("value_type", "string")
        .put("value_dim", 1)
        .put("needDiscrete", true)
        .put("combiner", "");
    continueAfterStub("__lookup", "raw_feature");
    entry
        .put("default_value", feature.defaultValue("0"))
        .put("separator", separator)
        .put("value_dim", dimension())
        .put("value_type", "float");
    copyString("normalizer");
    binner(BOUNDARIES);
  }

  private void match() {
    input("nested_map", "user");
    input("pkey", "category");
    input("skey", "item");
    defaultAndSeparator("0");
    copyString("normalizer");
    boolean ids = binner(HASH, RANGE, VOCABULARY, BOUNDARIES).takesIds();
    boolean discrete = settings.flag("need_discrete", false) || ids;
    boolean all =
        settings.string("pkey", "").equals("ALL") || settings.string("skey", "").equals("ALL");
    entry
        .put("matchType", all ? "multihit" : "hit")
        .put("value_type", settings.string("fg_value_type", ids ? "string" : "float"))
        .put("needDiscrete", discrete)
        .put("show_category", settings.flag("show_pkey", false))
        .put("show_item", settings.flag("show_skey", false));
    long dimension = dimension();
    if (discrete) {
      entry.put("value_dim", dimension);
    }
  }

  private void expr() {
    input("expression", "expression");
    inputs("variables");
    defaultAndSeparator("0");
    settings
        .last("fill_missing")
        .ifPresent(filler -> entry.put("fill_missing", ExportedBinner.widened(filler)));
    ExportedBinner binner = binner(HASH, RANGE, BOUNDARIES);
    String type = settings.string("fg_value_type", binner == RANGE ? "int64" : "float");
    if (type.startsWith("int") && (binner == HASH || binner == BOUNDARIES)) {
      throw feature.error(
          "a formula of type " + type + " takes neither 'hash_bucket_size' nor 'boundaries'.");
    }
    entry.put("value_type", type);
    if (settings.has("value_dim") || feature.isSequence()) {
      entry.put("value_dim", dimension());
    }
  }

  private void overlap() {
    input("query", "query");
    input("title", "title");
    entry
        .put("method", settings.string("method", ""))
        .put("value_type", "float")
        .put("separator", settings.string("separator", STANDARD_SEPARATOR));
    normalizerUnlessEmpty();
    binner(BOUNDARIES);
  }

  private void kvDotProduct() {
    input("query", "query");
    input("document", "document");
    defaultAndSeparator("0");
    copyString("kv_delimiter");
    normalizerUnlessEmpty();
    binner(BOUNDARIES);
  }

  private void tokenize() {
    input("expression", "expression");
    if (settings.has("text_normalizer")) {
      entry.put("feature_type", "text_normalizer").setAll(TextNormalizerBlock.toJson(feature));
      continueAfterStub(TextNormalizerBlock.STUB_SUFFIX, "tokenize_feature");
    }
    String defaultValue = feature.defaultValue("");
    entry
        .put(
            "default_value",
            settings.flag("tokens_as_sequence", false) && defaultValue.isEmpty()
                ? "0"
                : defaultValue)
        .put("vocab_file", feature.path(settings.string("vocab_file", "")))
        .put("tokenizer_type", settings.string("tokenizer_type", "bpe"))
        .put("output_type", "word_id");
  }

  private void custom() {
    inputs("expression");
    entry
        .put("default_value", feature.defaultValue("0"))
        .put("operator_name", settings.string("operator_name", ""))
        .put("operator_lib_file", feature.path(settings.string("operator_lib_file", "")))
        .put("is_op_thread_safe", settings.flag("is_op_thread_safe", false))
        .put("value_type", "float");
    if (settings.has("operator_params")) {
      entry.setAll(ProtoJson.structToJson(settings.block("operator_params")));
    }
    separator();
    copyString("normalizer");
    ExportedBinner binner = binner(HASH, RANGE, VOCABULARY, BOUNDARIES);
    if (binner.takesIds()) {
      entry.put("value_type", binner == RANGE ? "int64" : "string");
    }
    entry.put("value_dim", dimension());
  }

  private void regexReplace() {
    input("expression", "expression");
    defaultAndSeparator("");
    if (!settings.has("regex_pattern")) {
      throw feature.error("'regex_pattern' is required.");
    }
    settings.strings("regex_pattern").forEach(entry.putArray("regex_pattern")::add);
    entry.put("replacement", settings.string("replacement", "")).put("value_dim", dimension());
    if (!settings.flag("replace_all", true)) {
      entry.put("replace_all", false);
    }
    if (settings.flag("icase", false)) {
      entry.put("icase", true);
    }
    binner(HASH, VOCABULARY, RANGE);
  }

  /** Makes the entry so far a stub, and starts the entry that reads it. */
  private void continueAfterStub(String suffix, String type) {
    entry.put("feature_name", name + suffix).put("stub_type", true);
    entry = newEntry(type, name).put("expression", "feature:" + name + suffix);
    if (feature.group() != null) {
      entry.putArray("sequence_fields").add(name + suffix);
    }
  }

  private List<ObjectNode> finish() {
    boolean vectorLookup = entries.size() > 1 && feature.kind().equals("lookup_feature");
    if (settings.has("stub_type") && !vectorLookup) {
      entry.put("stub_type", settings.flag("stub_type", false));
    }
    List<String> fields = settings.strings("sequence_fields");
    boolean oneInput = feature.kind().matches("(id|raw|tokenize|combine|regex_replace)_feature");
    if (!fields.isEmpty() && (feature.group() != null || (feature.isFlatSequence() && !oneInput))) {
      fields.forEach(entries.get(0).putArray("sequence_fields")::add);
    }
    if (feature.isSequence()) {
      entries.forEach(this::markAsSequence);
    }
    return entries;
  }

  private void markAsSequence(ObjectNode target) {
    String type = target.path("feature_type").asText();
    if (target.path("default_value").asText().isEmpty()) {
      target.put("default_value", "0");
    }
    if (type.matches("(custom|regex_replace)_feature")) {
      target.put("is_sequence", true);
    } else if (feature.isFlatSequence() && !type.equals("bool_mask_feature")) {
      target.put("feature_type", PipelineFeature.FLAT + type);
    }
    if (feature.isFlatSequence()) {
      target
          .put("sequence_delim", settings.string("sequence_delim", ";"))
          .put("sequence_length", settings.integer("sequence_length", 0));
    }
  }

  private ObjectNode newEntry(String type, String entryName) {
    ObjectNode added =
        JsonNodeFactory.instance
            .objectNode()
            .put("feature_type", type)
            .put("feature_name", entryName);
    entries.add(added);
    return added;
  }

  private void input(String field, String key) {
    requireInput(field);
    entry.put(key, settings.string(field, ""));
  }

  private void inputs(String field) {
    requireInput(field);
    settings.strings(field).forEach(entry.putArray(field)::add);
  }

  private void requireInput(String field) {
    if (!settings.has(field)) {
      throw feature.error(
          "it has no " + Messages.quote(field) + ", so nothing says how to compute it.");
    }
  }

  private ExportedBinner binner(ExportedBinner... candidates) {
    return ExportedBinner.addFirst(feature, entry, candidates);
  }

  private void defaultAndSeparator(String defaultIfAbsent) {
    entry.put("default_value", feature.defaultValue(defaultIfAbsent));
    separator();
  }

  private void separator() {
    if (!settings.string("separator", STANDARD_SEPARATOR).equals(STANDARD_SEPARATOR)) {
      copyString("separator");
    }
  }

  private void normalizerUnlessEmpty() {
    if (!settings.string("normalizer", "").isEmpty()) {
      copyString("normalizer");
    }
  }

  private void copyString(String field) {
    settings.last(field).ifPresent(value -> entry.put(field, value.asString()));
  }

  private String combiner() {
    return settings.string("combiner", "sum").toLowerCase(Locale.ROOT);
  }

  private long dimension() {
    return settings.integer("value_dim", 1);
  }

  private long idDimension() {
    return settings.integer("value_dim", feature.isSequence() ? 1 : 0);
  }
}
