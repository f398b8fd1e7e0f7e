package io.featuregen.core.dialect;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.Mentions;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.ConfigSpec;
import io.featuregen.core.spec.ConfigValue;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.DialectKeys;
import io.featuregen.core.spec.FeatureSpec;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.spec.InputRef;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads an fg.json as the documentation of the older RTP generator describes it. The structure is
 * pyfg's, so each feature is parsed by {@link PyfgDialect}, and then rewritten with the keys that
 * give RTP's values.
 */
public final class RtpDialect {
  private static final String VALUE_SEPARATOR = "multi_val_sep";
  private static final String WEIGHT_SEPARATOR = "kv_separator";

  /**
   * The binner keys that the model applies itself, so that the generator leaves the values
   * unbinned.
   */
  private static final List<String> MODEL_BINNERS =
      asList(
          "hash_bucket_size",
          "num_buckets",
          "boundaries",
          "vocab_list",
          "vocab_dict",
          "vocab_file",
          "default_bucketize_value");

  private static final List<String> SPARSE_COLUMNS = asList("user_feature", "item_feature");

  private final String valueSeparator;
  private final String weightSeparator;
  private final Delimiter pairSeparator;

  private RtpDialect(KeyReader root) {
    valueSeparator = root.string(VALUE_SEPARATOR, "");
    weightSeparator = root.string(WEIGHT_SEPARATOR, "");
    String separator = root.string("separator", "");
    pairSeparator = Delimiter.exactly(separator.isEmpty() ? "," : separator);
  }

  /** Parses a config into specs. Errors and warnings go to {@code diagnostics}. */
  public static ConfigSpec parse(ConfigValue config, Diagnostics diagnostics) {
    KeyReader root = new KeyReader(config, "Config: ", diagnostics);
    RtpDialect dialect = new RtpDialect(root);
    Map<String, ConfigValue> rest = new LinkedHashMap<>(config.members());
    rest.keySet().removeAll(root.readKeys());
    ConfigSpec parsed = PyfgDialect.parse(ConfigValue.object(rest), diagnostics);
    return new ConfigSpec(
        parsed.features().stream().map(dialect::restate).collect(toList()),
        parsed.reserves(),
        parsed.aliases());
  }

  /** Warns if a config that is read in pyfg's dialect has keys that only RTP knows. */
  public static void warnOfSigns(ConfigValue config, Diagnostics diagnostics) {
    String signs =
        objects(config)
            .flatMap(object -> object.members().keySet().stream())
            .filter(asList(VALUE_SEPARATOR, WEIGHT_SEPARATOR, "bucketize_boundaries")::contains)
            .distinct()
            .map(Messages::quote)
            .collect(joining(" and "));
    if (!signs.isEmpty()) {
      diagnostics.warn(
          "Config: it has "
              + signs
              + ", and so seems to be written for the older RTP generator, which gives other"
              + " values. If so, pass "
              + Mentions.option("dialect", "rtp")
              + ".");
    }
  }

  private static Stream<ConfigValue> objects(ConfigValue parent) {
    return Stream.concat(
        Stream.of(parent), parent.get("features").elements().stream().flatMap(RtpDialect::objects));
  }

  private FeatureSpec restate(FeatureSpec spec) {
    Keys keys = new Keys(spec.keys());
    keys.set(DialectKeys.ASSUMPTION, Assumption.RTP_DIALECT.name());
    boolean bare = keys.has("num_buckets");
    if (!spec.type().equals("tokenize_feature")) {
      MODEL_BINNERS.forEach(keys::take);
    }
    restateOperator(spec.type(), keys);
    // A model cannot read a prefixed value as the number of a bucket.
    if (spec.type().matches("(id|combo|lookup|match|overlap)_feature") && keys.isText()) {
      keys.setIfAbsent("need_prefix", String.valueOf(!bare));
    }
    keys.setIfAbsent("separator", valueSeparator);
    SequenceSpec sequence = spec.sequence();
    if (sequence != null && spec.type().equals("raw_feature")) {
      keys.setIfAbsent("default_value", "0");
    }
    return spec.restated(
        keys.values, (ref, column, perStep) -> locations(spec, ref, column, perStep));
  }

  private void restateOperator(String type, Keys keys) {
    switch (type) {
      case "id_feature":
        String weights = keys.has(WEIGHT_SEPARATOR) ? keys.take(WEIGHT_SEPARATOR) : weightSeparator;
        keys.set(DialectKeys.CUT_FRACTION, "true");
        keys.set(DialectKeys.WEIGHT_DELIMITER, weights);
        keys.setIfAbsent("weighted", weights.isEmpty() ? "" : "true");
        // The value type describes the input here. An id is always text.
        keys.take("value_type");
        break;
      case "lookup_feature":
        keys.set(DialectKeys.ENTRY_SEPARATOR, valueSeparator);
        restateLookup(keys);
        if (keys.isText() && !keys.has("needKey")) {
          keys.setIfAbsent("need_key", "true");
        }
        break;
      case "match_feature":
        restateLookup(keys);
        break;
      case "overlap_feature":
        keys.set(DialectKeys.WORD_JOINER, keys.has("separator") ? keys.take("separator") : "_");
        keys.take("value_type");
        break;
      case "combo_feature":
        keys.take("value_type");
        break;
      default:
    }
  }

  private static void restateLookup(Keys keys) {
    String discrete =
        keys.has("needDiscrete") ? keys.take("needDiscrete") : keys.take("need_discrete");
    boolean numeric = discrete.matches("(?i)false|0");
    keys.set("need_discrete", String.valueOf(!numeric));
    if (numeric) {
      keys.setIfAbsent("value_type", "float");
    } else {
      keys.set("value_type", "string");
    }
  }

  /**
   * Returns the locations of an input in order of preference: a field of a packed sequence or of a
   * sparse column such as {@code user_feature}, then the column with the input's name, and then the
   * column {@code side__name}.
   */
  private List<InputLocation> locations(
      FeatureSpec spec, InputRef ref, String column, boolean perStep) {
    List<InputLocation> locations = new ArrayList<>(spec.columns().find(ref, column, perStep));
    Collections.reverse(locations);
    if (locations.size() == 1) {
      locations.add(
          0,
          InputLocation.field(
              Messages.name(ref.side()) + "_feature", column, pairSeparator, SPARSE_COLUMNS));
      locations.add(InputLocation.whole(Messages.name(ref.side()) + "__" + column));
    }
    return locations;
  }

  /** The keys of a feature while they are being restated. Empty text stands for an absent key. */
  private static final class Keys {
    final Map<String, ConfigValue> values;

    Keys(ConfigValue feature) {
      values = new LinkedHashMap<>(feature.members());
    }

    boolean has(String key) {
      return !values.getOrDefault(key, ConfigValue.ABSENT).isEmpty();
    }

    /** Whether the feature's values are text. */
    boolean isText() {
      return !has("value_type")
          || requireNonNull(values.get("value_type")).text().equalsIgnoreCase("string");
    }

    String take(String key) {
      ConfigValue value = values.remove(key);
      return value == null ? "" : value.text();
    }

    void set(String key, String text) {
      if (!text.isEmpty()) {
        values.put(key, ConfigValue.string(text));
      }
    }

    void setIfAbsent(String key, String text) {
      set(key, has(key) ? "" : text);
    }
  }
}
