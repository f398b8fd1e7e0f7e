package io.featuregen.core.tzrec;

import static java.util.Arrays.asList;
import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.files.ConfigText;
import io.featuregen.core.prototext.TextField;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.prototext.TextParser;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * TorchEasyRec's pipeline.config, in protobuf's text or JSON form. Of its blocks, only the features
 * and {@code data_config} are read.
 */
public final class PipelineConfig {
  public static final String FEATURES = "feature_configs";
  public static final String GROUP = "sequence_feature";

  /** The fields of a feature that concern the model alone, and so never reach fg.json. */
  public static final List<String> MODEL_FIELDS =
      unmodifiableList(
          asList(
              "embedding_name",
              "embedding_dim",
              "pooling",
              "init_fn",
              "use_mask",
              "trainable",
              "data_type",
              "embedding_constraints",
              "autodis",
              "mlp",
              "fg_encoded_default_value",
              "use_weight"));

  /**
   * The fields that the exporter ignores in some features, such as the {@code sequence_length} of a
   * group's member.
   */
  private static final List<String> OCCASIONAL_FIELDS =
      asList(
          "asset_dir",
          "default_bucketize_value",
          "sequence_length",
          "sequence_delim",
          "value_separator",
          "operator_lib_cxx11abi0_file");

  private static final Pattern JSON_KEY = Pattern.compile("\"feature(_c|C)onfigs\"\\s*:");
  private static final List<String> MODES =
      asList("FG_NONE", "FG_NORMAL", "FG_DAG", "FG_BUCKETIZE");

  private final TextMessage root;

  public PipelineConfig(TextMessage root) {
    this.root = root;
  }

  /** Whether the text of a config is a pipeline.config, and not an fg.json. */
  public static boolean recognizes(String text) {
    return TextParser.startsWithField(Encodings.withoutMark(text))
        || (JSON_KEY.matcher(text).find() && Json.parseConfig(text).get("features").isAbsent());
  }

  public static PipelineConfig parse(String text) {
    ConfigText.requireSize(text.length());
    String plain = Encodings.withoutMark(text);
    return new PipelineConfig(
        TextParser.startsWithField(plain)
            ? TextParser.parse(plain)
            : ProtoJson.toMessage(Json.parseConfig(plain)));
  }

  /** The whole config. Changing the message changes the config. */
  public TextMessage message() {
    return root;
  }

  public TextMessage data() {
    return root.block("data_config");
  }

  /** The columns that the trainer reads besides the features. */
  public List<String> reserves() {
    return Stream.of("label_fields", "sample_weight_fields", "sample_cost_field")
        .flatMap(field -> data().strings(field).stream())
        .distinct()
        .collect(toList());
  }

  /** Whether the trainer applies the binners itself, as it does under {@code FG_BUCKETIZE}. */
  public boolean expectsUnbinned() {
    return !data().has("fg_encoded")
        && data()
            .last("fg_mode")
            .filter(mode -> mode.asConstant(MODES, 1).equals("FG_BUCKETIZE"))
            .isPresent();
  }

  /** The features in config order, with each sequence group replaced by its members. */
  public List<PipelineFeature> features() {
    List<PipelineFeature> features = new ArrayList<>();
    for (TextMessage entry : entries()) {
      if (PipelineFeature.kindFieldOf(entry).equals(GROUP)) {
        TextMessage group = entry.block(GROUP);
        group
            .blocks("features")
            .forEach(member -> features.add(new PipelineFeature(member, group)));
      } else {
        features.add(new PipelineFeature(entry, null));
      }
    }
    return features;
  }

  /** Removes a feature, and its group if that is left without members. */
  public void remove(PipelineFeature feature) {
    TextMessage group = feature.group();
    (group == null ? root : group)
        .removeIf(field -> field.isMessage() && field.asMessage().equals(feature.entry()));
    if (group != null && !group.has("features")) {
      root.removeIf(
          field ->
              field.name().equals(FEATURES) && field.asMessage().blocks(GROUP).contains(group));
    }
  }

  /**
   * The fg.json that TorchEasyRec's exporter writes, which has no reserves.
   *
   * @param diagnostics takes warnings, and the line of each feature for later messages about it
   * @throws ConfigException listing the features that cannot be exported
   */
  public ObjectNode export(Diagnostics diagnostics) {
    ObjectNode config = JsonNodeFactory.instance.objectNode();
    ArrayNode top = config.putArray("features");
    Map<String, ArrayNode> groups = new HashMap<>();
    List<String> problems = new ArrayList<>();
    for (PipelineFeature feature : features()) {
      try {
        List<ObjectNode> entries = FeatureExporter.export(feature);
        TextMessage group = feature.group();
        (group == null
                ? top
                : groups.computeIfAbsent(
                    group.string("sequence_name", ""), name -> addGroup(top, name, group)))
            .addAll(entries);
        diagnostics.locate(Messages.about(feature.name()), feature.settings().line());
        warnOfUnreadFields(feature, diagnostics);
      } catch (ConfigException e) {
        problems.addAll(e.templates());
      }
    }
    ConfigException.throwIfAny(problems);
    return config;
  }

  private List<TextMessage> entries() {
    List<TextMessage> entries = root.blocks(FEATURES);
    if (root.has("feature_config")
        || entries.stream().anyMatch(entry -> entry.has("input_names"))) {
      throw new ConfigException(
          "The config is EasyRec's, which does not say how features are computed. Pass its fg.json"
              + " instead.");
    }
    if (entries.isEmpty()) {
      throw new ConfigException(
          "The config is not JSON, and as TorchEasyRec's pipeline.config it has no '"
              + FEATURES
              + "'.");
    }
    return entries;
  }

  /**
   * Adds a sequence group to the features of the fg.json, and returns the group's empty list of
   * members.
   */
  private static ArrayNode addGroup(ArrayNode top, String name, TextMessage group) {
    String key = group.string("sequence_pk", "");
    return top.addObject()
        .put("sequence_name", name)
        .put("sequence_length", group.integer("sequence_length", 0))
        .put("sequence_delim", group.string("sequence_delim", ";"))
        .put("sequence_pk", key.isEmpty() ? "user:" + name : key)
        .putArray("features");
  }

  private static void warnOfUnreadFields(PipelineFeature feature, Diagnostics diagnostics) {
    Set<String> read = feature.settings().askedFor();
    feature.settings().fields().stream()
        .map(TextField::name)
        .distinct()
        .filter(
            name ->
                !read.contains(name)
                    && !MODEL_FIELDS.contains(name)
                    && !OCCASIONAL_FIELDS.contains(name))
        .forEach(
            name ->
                diagnostics.warn(
                    Messages.atLine(feature.settings().line())
                        + Messages.about(feature.name())
                        + "the field "
                        + Messages.quote(name)
                        + " is ignored."
                        + Suggestions.suggest(name, read)));
  }
}
