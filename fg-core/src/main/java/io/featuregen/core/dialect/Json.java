package io.featuregen.core.dialect;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.files.ConfigText;
import io.featuregen.core.spec.ConfigValue;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Messages;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Parses the JSON of configs, within limits, with errors that give line and column. */
public final class Json {

  public static final int MAX_DEPTH = 100;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  // People paste U+001D into "separator" as it is.
                  .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
                  // TorchEasyRec's exporter writes an infinite boundary as Python does: -Infinity.
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          // A default of 1.50 must hash as it is written.
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private Json() {}

  public static ConfigValue parseConfig(String text) {
    return valueOf(parseTree(text));
  }

  /** Indented JSON, with the same line ends on every system. */
  public static String pretty(JsonNode node) {
    try {
      return MAPPER
              .writer(
                  new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
              .writeValueAsString(node)
          + "\n";
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ObjectNode parseTree(String text) {
    ConfigText.requireSize(text.length());
    JsonNode root;
    try {
      root = MAPPER.readTree(Encodings.withoutMark(text));
    } catch (JsonProcessingException e) {
      throw new ConfigException("The config is not valid JSON" + position(e) + ": " + reason(e));
    } catch (NumberFormatException e) {
      throw new ConfigException("The config holds a number out of range: " + e.getMessage());
    }
    if (!root.isObject()) {
      throw new ConfigException("The config must be a JSON object with a 'features' list.");
    }
    return (ObjectNode) root;
  }

  /** Returns the message of a JSON syntax error, without Jackson's advice to programmers. */
  public static String reason(JsonProcessingException e) {
    return Messages.visible(
        e.getOriginalMessage()
            .replaceAll("(?s)\\s*\\((start marker|for \\w+ starting|not recognized|bound as).*", "")
            .replaceAll("(?s): enable `.*", ""));
  }

  private static String position(JsonProcessingException e) {
    JsonLocation at = e.getLocation();
    return at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
  }

  private static ConfigValue valueOf(JsonNode node) {
    if (node.isObject()) {
      Map<String, ConfigValue> members = new LinkedHashMap<>();
      node.properties().forEach(member -> members.put(member.getKey(), valueOf(member.getValue())));
      return ConfigValue.object(members);
    }
    if (node.isArray()) {
      List<ConfigValue> elements = new ArrayList<>();
      node.forEach(element -> elements.add(valueOf(element)));
      return ConfigValue.list(elements);
    }
    if (node.isNull() || node.isTextual()) {
      return node.isNull() ? ConfigValue.ABSENT : ConfigValue.string(node.asText());
    }
    boolean plain = node.isBigDecimal() && Math.abs(node.decimalValue().scale()) < MAX_DEPTH;
    return ConfigValue.literal(plain ? node.decimalValue().toPlainString() : node.asText());
  }
}
