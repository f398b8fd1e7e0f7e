package io.featuregen.core.config;

import static java.util.Arrays.asList;

import io.featuregen.core.text.Names;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known about the keys of fg.json, beyond the operators that read them. */
final class Keys {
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

  /** Keys of the older generation that changed values there, and are not applied here. */
  private static final List<String> LEGACY =
      words(
          "multi_val_sep kv_separator sequence_column prune_to invalid_values"
              + " shared_embedding_name force_prefix_name pruneLimit pruneRight needSort"
              + " default_lookup_value");

  /** Keys that real configs carry for the model, for serving, or for another operator. */
  private static final List<String> HARMLESS =
      words(
          "group embedding_dim embedding_dimension shared_name max_partitions extra_combo_info"
              + " use_embedding_variable gen_key_type gen_val_type is_multi combiner model_dir"
              + " num_steps model_type label_fields model_path edit_config_json operator_lib_file"
              + " is_op_thread_safe sequence_pk sequence_table attribute_delim output_delim"
              + " need_prefix need_key needKey need_discrete needDiscrete needWeighting"
              + " default_bucketize_value value_dim value_dimension separator");

  private Keys() {}

  static @Nullable String otherSpelling(String key) {
    return OTHER_SPELLINGS.get(key);
  }

  /** The warning for a key that nothing has read, if it deserves one. */
  static @Nullable String warningFor(String key, Collection<String> readKeys) {
    if (LEGACY.contains(key)) {
      return "the legacy key " + Names.quote(key) + " is not honoured.";
    }
    String meant =
        HARMLESS.contains(key) ? null : Names.nearest(key, readKeys, key.length() > 5 ? 2 : 1);
    return meant == null
        ? null
        : "the key " + Names.quote(key) + " is ignored. Did you mean " + Names.quote(meant) + "?";
  }

  private static List<String> words(String text) {
    return asList(text.split(" ", -1));
  }
}
