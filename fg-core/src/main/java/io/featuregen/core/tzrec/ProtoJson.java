package io.featuregen.core.tzrec;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.prototext.TextField;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.spec.ConfigValue;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Converts between protobuf's JSON form of a pipeline.config and its text form. */
public final class ProtoJson {
  /**
   * The fields whose enum constants or 64-bit integers JSON puts in quotes, and the text format
   * does not.
   */
  private static final List<String> UNQUOTED =
      asList(
          "dataset_type",
          "feature_distillation_function",
          "fg_mode",
          "group_type",
          "input_type",
          "kernel",
          "norm_options",
          "quant_type",
          "similarity",
          "user_seq_combine",
          "weight_decay_mode",
          "batch_cost_size",
          "bucket_capacity",
          "counter_bucket_capacity",
          "counter_capacity",
          "default_bucketize_value",
          "hash_bucket_size",
          "init_capacity_per_rank",
          "max_capacity",
          "max_pairs",
          "max_pairs_per_group",
          "num_buckets",
          "save_checkpoints_timestamps",
          "task_bitmask",
          "threshold",
          "zch_size",
          "boundaries");

  private ProtoJson() {}

  /** The message that a JSON object stands for. Its names may be in camel case. */
  static TextMessage toMessage(ConfigValue object) {
    TextMessage message = new TextMessage();
    object.members().forEach((key, value) -> add(message, snakeCase(key), value));
    return message;
  }

  /** Fills a {@code google.protobuf.Struct} with the members of an object. */
  public static void fillStruct(TextMessage struct, Map<String, ConfigValue> members) {
    members.forEach(
        (key, value) ->
            fillValue(struct.addBlock("fields").add("key", key).addBlock("value"), value));
  }

  /** The members of a {@code google.protobuf.Struct}, with numbers as doubles. */
  static ObjectNode structToJson(TextMessage struct) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    struct
        .blocks("fields")
        .forEach(field -> object.set(field.string("key", ""), valueToJson(field.block("value"))));
    return object;
  }

  private static void add(TextMessage message, String name, ConfigValue value) {
    if (name.equals("operator_params")) {
      fillStruct(message.addBlock(name), value.members());
    } else if (name.equals("vocab_dict") || name.equals("value_map")) {
      value
          .members()
          .forEach(
              (key, number) ->
                  message
                      .addBlock(name)
                      .add("key", key)
                      .add(TextField.word("value", 0, number.text())));
    } else if (value.isObject()) {
      message.add(TextField.message(name, toMessage(value)));
    } else if (value.isScalar()) {
      message.add(
          value.isString() && !UNQUOTED.contains(name)
              ? TextField.string(name, 0, value.text())
              : TextField.word(name, 0, value.text()));
    } else {
      value.elements().forEach(element -> add(message, name, element));
    }
  }

  private static String snakeCase(String name) {
    // The parameters T_0, T_max and T_mult of learning rate schedules have a capital.
    return name.matches("T_?(0|[mM]ax|[mM]ult)")
        ? "T_" + name.replaceFirst("T_?", "").toLowerCase(Locale.ROOT)
        : name.replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
  }

  private static void fillValue(TextMessage target, ConfigValue value) {
    if (value.isObject()) {
      fillStruct(target.addBlock("struct_value"), value.members());
    } else if (value.isList()) {
      TextMessage list = target.addBlock("list_value");
      value.elements().forEach(element -> fillValue(list.addBlock("values"), element));
    } else if (value.isString()) {
      target.add("string_value", value.text());
    } else if (value.isAbsent()) {
      target.add("null_value", 0);
    } else {
      target.add(
          TextField.word(
              value.text().matches("true|false") ? "bool_value" : "number_value", 0, value.text()));
    }
  }

  private static JsonNode valueToJson(TextMessage value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (value.has("struct_value")) {
      return structToJson(value.block("struct_value"));
    }
    if (value.has("list_value")) {
      return nodes
          .arrayNode()
          .addAll(
              value.block("list_value").blocks("values").stream()
                  .map(ProtoJson::valueToJson)
                  .collect(toList()));
    }
    if (value.has("string_value")) {
      return nodes.textNode(value.string("string_value", ""));
    }
    if (value.has("bool_value")) {
      return nodes.booleanNode(value.flag("bool_value", false));
    }
    return value
        .last("number_value")
        .<JsonNode>map(number -> nodes.numberNode(number.asNumber()))
        .orElse(nodes.nullNode());
  }
}
