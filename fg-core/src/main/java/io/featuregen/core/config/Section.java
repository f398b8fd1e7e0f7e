package io.featuregen.core.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.NumberParser;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A JSON object of the config, read leniently by key. Faults are noted, never thrown. */
public class Section {
  private final JsonNode node;
  private final String subject;
  private final Findings findings;
  private final Set<String> readKeys = new LinkedHashSet<>();
  private boolean faulty;

  /** {@code subject} starts every message about this object. */
  Section(JsonNode node, String subject, Findings findings) {
    this.node = node;
    this.subject = subject;
    this.findings = findings;
  }

  /** The value under either spelling of a key; a missing node if it is absent or null. */
  public JsonNode node(String key) {
    readKeys.add(key);
    String other = Keys.otherSpelling(key);
    if (other != null) {
      readKeys.add(other);
    }
    JsonNode value = other == null || node.hasNonNull(key) ? node.path(key) : node.path(other);
    return value.isNull() ? MissingNode.getInstance() : value;
  }

  public boolean has(String key) {
    return !node(key).isMissingNode();
  }

  /** Whether the object has the key in exactly this spelling. */
  public boolean spells(String key) {
    return node.hasNonNull(key);
  }

  public String string(String key) {
    String value = string(key, "");
    if (value.isEmpty() && !node(key).isContainerNode()) {
      reject(key, "is required");
    }
    return value;
  }

  public String string(String key, String fallback) {
    return has(key) ? scalar(key, node(key)) : fallback;
  }

  public long integer(String key, long fallback) {
    return integer(key, fallback, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  public long integer(String key, long fallback, long min, long max) {
    String text = string(key, "").trim();
    Long value = text.isEmpty() ? Long.valueOf(fallback) : wholeNumber(text);
    if (value == null) {
      reject(key, "must be a whole number, not " + Names.quote(text));
    } else if (!text.isEmpty() && (value < min || value > max)) {
      reject(
          key,
          "must be " + (value < min ? "at least " + min : "at most " + max) + ", not " + value);
    } else {
      return value;
    }
    return fallback;
  }

  /** Reads 100, 100.0 or 1e2; null for anything that is not a 64-bit integer. */
  public static @Nullable Long wholeNumber(String text) {
    try {
      return new BigDecimal(text).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      return null;
    }
  }

  public double number(String key, double fallback) {
    String text = string(key, "");
    return text.isEmpty() ? fallback : numberIn(key, text);
  }

  /** Parses a number that is part of a key's value. */
  public double numberIn(String key, String text) {
    Double value = NumberParser.parseOrNull(text);
    if (value == null) {
      reject(key, "holds " + Names.quote(text) + ", which is not a number");
      return Double.NaN;
    }
    return value;
  }

  public boolean flag(String key, boolean fallback) {
    String text = string(key, "").trim();
    if (text.equalsIgnoreCase("true") || text.equals("1")) {
      return true;
    }
    if (text.equalsIgnoreCase("false") || text.equals("0")) {
      return false;
    }
    if (!text.isEmpty()) {
      reject(key, "must be true or false, not " + Names.quote(text));
    }
    return fallback;
  }

  public List<String> strings(String key) {
    List<String> values = new ArrayList<>();
    if (node(key).isArray()) {
      node(key).forEach(element -> values.add(scalar(key, element)));
    } else if (has(key)) {
      values.add(string(key, ""));
    }
    return values;
  }

  public Map<String, String> map(String key) {
    Map<String, String> values = new LinkedHashMap<>();
    if (has(key) && !node(key).isObject()) {
      reject(key, "must be a JSON object");
    }
    node(key).properties().forEach(pair -> values.put(pair.getKey(), scalar(key, pair.getValue())));
    return values;
  }

  /** The constant that the key names, regardless of case. */
  public <E extends Enum<E>> E choice(String key, E fallback) {
    String text = string(key, "");
    List<String> valid = new ArrayList<>();
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(text)) {
        return constant;
      }
      valid.add(Names.of(constant));
    }
    if (!text.isEmpty()) {
      rejectChoice(key, text, valid);
    }
    return fallback;
  }

  /** An object within this one. */
  public Section section(String key) {
    if (has(key) && !node(key).isObject()) {
      reject(key, "must be a JSON object");
    }
    return new Section(node(key), subject + "in " + Names.quote(key) + ", ", findings);
  }

  public void rejectChoice(String key, String value, Collection<String> valid) {
    error(
        String.format(
            "'%s' is %s, which is unknown.%s Valid: %s.",
            key, Names.quote(value), Names.suggest(value, valid), String.join(", ", valid)));
  }

  public void reject(String key, String problem) {
    error(Names.quote(key) + " " + problem + (problem.endsWith("?") ? "" : "."));
  }

  /** Notes an error, given as a sentence that starts in lower case. */
  public void error(String message) {
    faulty = true;
    findings.error(subject + message);
  }

  public void warn(String message) {
    findings.warn(subject + message);
  }

  /** Warns that a key has no effect on this object. */
  public void ignore(String key, String reason) {
    String other = Keys.otherSpelling(key);
    warn(Keys.ignored(other == null || spells(key) ? key : other, reason));
  }

  public boolean isFaulty() {
    return faulty;
  }

  /** Warns of keys that were meant to change values, and do not. Call this after all is read. */
  public void checkUnreadKeys() {
    for (Map.Entry<String, JsonNode> property : node.properties()) {
      String key = property.getKey();
      String other = Keys.otherSpelling(key);
      if (!readKeys.contains(key)) {
        Keys.warningFor(key, property.getValue(), readKeys).ifPresent(this::warn);
      } else if (other != null && spells(key) && spells(other) && !sameValue(key, other)) {
        warn(Keys.ignored(other, Names.quote(key) + " is given too, and differs"));
      }
    }
  }

  private boolean sameValue(String key, String other) {
    return node.get(key)
        .toString()
        .replaceAll("[\"\\[\\] ]", "")
        .equals(node.get(other).toString().replaceAll("[\"\\[\\] ]", ""));
  }

  private String scalar(String key, JsonNode value) {
    if (value.isContainerNode() || value.isNull()) {
      reject(key, "holds " + Names.quote(value.toString()) + " where a single value belongs");
      return "";
    }
    boolean plain = value.isBigDecimal() && Math.abs(value.decimalValue().scale()) < Json.MAX_DEPTH;
    return plain ? value.decimalValue().toPlainString() : value.asText();
  }
}
