package io.featuregen.core.spec;

import static java.util.Arrays.asList;

import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is known about the keys of fg.json, beyond the operators that read them. */
final class KnownKeys {
  private static final Map<String, String> OTHER_SPELLINGS = new HashMap<>();

  static {
    OTHER_SPELLINGS.put("value_dimension", "value_dim");
    OTHER_SPELLINGS.put("need_discrete", "needDiscrete");
    OTHER_SPELLINGS.put("need_key", "needKey");
    OTHER_SPELLINGS.put("need_weighting", "needWeighting");
    OTHER_SPELLINGS.put("match_type", "matchType");
    OTHER_SPELLINGS.put("show_category", "showCategory");
    OTHER_SPELLINGS.put("show_item", "showItem");
    OTHER_SPELLINGS.put("boundaries", "bucketize_boundaries");
    OTHER_SPELLINGS.put("regex_pattern", "regex_patten");
  }

  /** Keys that change values in the older RTP generator, and that featuregen does not apply. */
  private static final List<String> LEGACY =
      words(
          "multi_val_sep kv_separator prune_to invalid_values"
              + " shared_embedding_name force_prefix_name pruneLimit pruneRight needSort"
              + " default_lookup_value");

  /** Keys that real configs carry for the model or for serving. */
  private static final List<String> HARMLESS =
      words(
          "group embedding_dim embedding_dimension shared_name max_partitions extra_combo_info"
              + " use_embedding_variable gen_key_type gen_val_type is_multi model_dir num_steps"
              + " model_type label_fields model_path edit_config_json operator_lib_file"
              + " is_op_thread_safe sequence_pk sequence_table attribute_delim");

  /**
   * The keys that change the values of some feature type, each with a pattern of the values that
   * ask for nothing. On a feature that does not read the key, any other value gets a warning.
   */
  private static final Map<String, String> OPERATOR_KEYS = new HashMap<>();

  static {
    operatorKeys(
        "false|0",
        "need_prefix need_key needKey need_discrete needDiscrete need_weighting needWeighting"
            + " weighted icase remove_space");
    // Models also read the combiner key, to pool the embeddings of several values.
    operatorKeys("sum|mean|avg|sqrtn", "combiner");
    operatorKeys("0", "value_dimension value_dim");
    // TorchEasyRec's exporter leaves default_bucketize_value behind when it removes a vocabulary.
    operatorKeys(".*", "default_bucketize_value");
    operatorKeys("\u001d", "separator");
    operatorKeys(
        "",
        "normalizer value_type default_value hash_bucket_size num_buckets"
            + " boundaries vocab_list vocab_dict vocab_file sequence_length sequence_delim"
            + " sequence_fields value_map kv_delimiter fill_missing variables formula method"
            + " match_type matchType show_category showCategory show_item showItem regex_pattern"
            + " replacement replace_all replacements replace_file slice parameter max_length"
            + " stop_char_file tokenizer_type output_type output_delim encoding k1 b");
  }

  private KnownKeys() {}

  static @Nullable String otherSpelling(String key) {
    return OTHER_SPELLINGS.get(key);
  }

  /** The warning for a key that nothing has read, if it deserves one. */
  static Optional<String> warningFor(String key, ConfigValue value, Collection<String> readKeys) {
    if (LEGACY.contains(key) || (key.equals("separator") && readKeys.contains("reserves"))) {
      return Optional.of("the legacy key " + Messages.quote(key) + " is not honoured.");
    }
    String neutral = OPERATOR_KEYS.get(key);
    if (neutral != null) {
      boolean asksForNothing =
          value.isEmpty() || (value.isScalar() && value.text().matches("(?i)" + neutral));
      return asksForNothing
          ? Optional.empty()
          : Optional.of(ignored(key, "it does not apply here"));
    }
    String meant =
        HARMLESS.contains(key)
            ? null
            : Suggestions.nearest(key, readKeys, key.length() > 5 ? 2 : 1);
    return Optional.ofNullable(meant)
        .map(
            name ->
                "the key "
                    + Messages.quote(key)
                    + " is ignored. Did you mean "
                    + Messages.quote(name)
                    + "?");
  }

  static String ignored(String key, String reason) {
    return Messages.quote(key) + " is ignored, because " + reason + ".";
  }

  private static void operatorKeys(String neutralValues, String keys) {
    words(keys).forEach(key -> OPERATOR_KEYS.put(key, neutralValues));
  }

  private static List<String> words(String text) {
    return asList(text.split(" ", -1));
  }
}
