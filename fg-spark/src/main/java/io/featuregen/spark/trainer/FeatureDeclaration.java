package io.featuregen.spark.trainer;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.bucket.VocabularyBinner;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.spec.ConfigValue;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.text.Messages;
import io.featuregen.core.tzrec.ProtoJson;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Writes a feature of an fg.json as a block of a pipeline.config, with the fields that TorchEasyRec
 * 1.3 has. Each default is spelt out, since the trainer's differ from pyfg's. {@link FeatureTraits}
 * checks whether the block gives the same values as the feature.
 */
final class FeatureDeclaration {
  /**
   * For each feature type, the pipeline.config fields that copy the text of an fg.json key. A field
   * whose key has another name is written {@code field=key}.
   */
  private static final Map<String, String> COPIED = new HashMap<>();

  /** The keys of a custom feature that are not parameters of its operator. */
  private static final Pattern NO_PARAMETER =
      Pattern.compile(
          "feature_(name|type)|expression|default(_bucketize)?_value|operator_(name|lib_file)"
              + "|is_(op_thread_safe|sequence)|value_dim(ension)?|separator|normalizer|stub_type|sequence_\\w+|hash_bucket_size|num_buckets"
              + "|(bucketize_)?boundaries|vocab_\\w+|embedding_dim(ension)?|shared_name");

  static {
    COPIED.put("id_feature", "expression separator");
    COPIED.put("raw_feature", "expression separator normalizer");
    COPIED.put("combo_feature", "expression separator");
    COPIED.put("combine_feature", "expression separator normalizer combiner");
    COPIED.put("lookup_feature", "map key separator normalizer combiner");
    COPIED.put("match_feature", "nested_map=user pkey=category skey=item separator normalizer");
    COPIED.put("expr_feature", "expression variables separator");
    COPIED.put("overlap_feature", "query title method separator normalizer");
    COPIED.put("kv_dot_product", "query document separator");
    COPIED.put("bool_mask_feature", "expression separator");
    COPIED.put("tokenize_feature", "expression vocab_file tokenizer_type");
    COPIED.put("custom_feature", "operator_name operator_lib_file expression separator normalizer");
  }

  private final Feature feature;
  private final String kind;
  private final KeyReader keys;
  private final TextMessage settings;
  private final Map<String, byte[]> files;

  /**
   * Prepares to write a feature into {@code settings}. {@code files} has the content of the files
   * that the config names.
   */
  FeatureDeclaration(Feature feature, TextMessage settings, Map<String, byte[]> files) {
    this.feature = feature;
    this.settings = settings;
    this.files = files;
    kind = feature.operator();
    keys = PlannedOutput.keysOf(feature);
  }

  static boolean hasCounterpart(Feature feature) {
    return COPIED.containsKey(feature.operator());
  }

  void write() {
    for (String field : requireNonNull(COPIED.get(kind)).split(" ", -1)) {
      settings.addAll(field.replaceFirst("=.*", ""), keys.strings(field.replaceFirst(".*=", "")));
    }
    if (!kind.equals("overlap_feature")) {
      settings.add(
          "default_value", keys.string("default_value", kind.equals("kv_dot_product") ? "0" : ""));
    }
    if (feature.isStub()) {
      settings.add("stub_type", true);
    }
    settings.addAll("sequence_fields", keys.strings("sequence_fields"));
    writeType();
    writeBinner();
    writeOperator();
  }

  private void writeType() {
    int dimension = feature.definition().output().dimension();
    // The trainer takes a formula without a dimension for one number, and cannot stack one of
    // dimension 0.
    boolean denseFormula =
        kind.equals("expr_feature") && dimension == 0 && !feature.postProcessing().isSparse();
    if (kind.matches("(id|raw|combo|lookup|match|expr|bool_mask|custom)_feature")
        && !denseFormula) {
      settings.add("value_dim", dimension);
    }
    if (kind.matches("(id|lookup|match|bool_mask)_feature")) {
      settings.add("fg_value_type", Messages.name(feature.postProcessing().valueType()));
    }
  }

  private void writeBinner() {
    Binner binner = feature.postProcessing().binner();
    if (binner instanceof VocabularyBinner) {
      writeVocabulary((VocabularyBinner) binner);
    } else if (binner != null && binner.kind() == Binner.Kind.BOUNDARIES) {
      Arrays.stream(binner.edges()).forEach(edge -> settings.add("boundaries", (float) edge));
    } else if (binner != null
        && binner.kind() == Binner.Kind.HASH
        && binner.buckets() == Long.MAX_VALUE) {
      Embeddings.addCollisionFreeTable(settings);
    } else if (binner != null) {
      settings.add(
          binner.kind() == Binner.Kind.HASH ? "hash_bucket_size" : "num_buckets", binner.buckets());
    }
  }

  /**
   * Writes a vocabulary with its id for unknown words. Without that id, the exporter would put two
   * entries in front of the vocabulary.
   */
  private void writeVocabulary(VocabularyBinner binner) {
    String file = keys.string("vocab_file", "");
    settings
        .add("default_bucketize_value", binner.unknownId())
        .addAll("vocab_list", keys.strings("vocab_list"));
    if (!file.isEmpty()) {
      settings.add("vocab_file", file);
    }
    if (!keys.value("vocab_dict").isEmpty()
        || TrainerVocabulary.problem(settings, binner, files.get(file)).isPresent()) {
      TrainerVocabulary.writeWithIds(settings, binner);
    }
  }

  private void writeOperator() {
    if (kind.matches("(lookup|match)_feature")) {
      settings.add("need_discrete", FeatureTraits.isDiscrete(feature));
    }
    switch (kind) {
      case "id_feature":
        copyFlag("weighted", "weighted", false);
        break;
      case "lookup_feature":
        copyFlag("need_key", "need_key", false);
        break;
      case "match_feature":
        copyFlag("show_pkey", "show_category", true);
        copyFlag("show_skey", "show_item", true);
        break;
      case "combine_feature":
        keys.map("value_map")
            .forEach(
                (word, number) ->
                    settings
                        .addBlock("value_map")
                        .add("key", word)
                        .add("value", keys.numberIn("value_map", number)));
        break;
      case "expr_feature":
        keys.strings("fill_missing")
            .forEach(number -> settings.add("fill_missing", keys.numberIn("fill_missing", number)));
        break;
      case "custom_feature":
        writeParameters();
        break;
      default:
    }
  }

  private void writeParameters() {
    copyFlag("is_op_thread_safe", "is_op_thread_safe", false);
    Map<String, ConfigValue> parameters = new LinkedHashMap<>(feature.spec().keys().members());
    parameters.keySet().removeIf(key -> NO_PARAMETER.matcher(key).matches());
    parameters.put(
        "value_type", ConfigValue.string(Messages.name(feature.postProcessing().valueType())));
    ProtoJson.fillStruct(settings.addBlock("operator_params"), parameters);
  }

  private void copyFlag(String field, String key, boolean pyfgsDefault) {
    if (keys.flag(key, pyfgsDefault)) {
      settings.add(field, true);
    }
  }
}
