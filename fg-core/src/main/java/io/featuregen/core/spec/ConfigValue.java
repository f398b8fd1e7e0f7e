package io.featuregen.core.spec;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.unmodifiableList;
import static java.util.Collections.unmodifiableMap;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A value in a config: a scalar, a list or an object. Immutable. */
public final class ConfigValue {
  private enum Kind {
    ABSENT,
    STRING,
    /** A number or a boolean. */
    LITERAL,
    LIST,
    OBJECT
  }

  /** The value of a key that is missing or is JSON null. */
  public static final ConfigValue ABSENT =
      new ConfigValue(Kind.ABSENT, "", emptyList(), emptyMap());

  private final Kind kind;
  private final String text;
  private final List<ConfigValue> elements;
  private final Map<String, ConfigValue> members;

  private ConfigValue(
      Kind kind, String text, List<ConfigValue> elements, Map<String, ConfigValue> members) {
    this.kind = kind;
    this.text = text;
    this.elements = elements;
    this.members = members;
  }

  public static ConfigValue string(String text) {
    return new ConfigValue(Kind.STRING, text, emptyList(), emptyMap());
  }

  /** A number or a boolean, as it is written. */
  public static ConfigValue literal(String text) {
    return new ConfigValue(Kind.LITERAL, text, emptyList(), emptyMap());
  }

  public static ConfigValue list(List<ConfigValue> elements) {
    return new ConfigValue(Kind.LIST, "", unmodifiableList(new ArrayList<>(elements)), emptyMap());
  }

  public static ConfigValue object(Map<String, ConfigValue> members) {
    return new ConfigValue(
        Kind.OBJECT, "", emptyList(), unmodifiableMap(new LinkedHashMap<>(members)));
  }

  public boolean isAbsent() {
    return kind == Kind.ABSENT;
  }

  public boolean isString() {
    return kind == Kind.STRING;
  }

  public boolean isScalar() {
    return kind == Kind.STRING || kind == Kind.LITERAL;
  }

  public boolean isList() {
    return kind == Kind.LIST;
  }

  public boolean isObject() {
    return kind == Kind.OBJECT;
  }

  /** Whether this value is absent, or an empty string, list or object. */
  public boolean isEmpty() {
    return text.isEmpty() && elements.isEmpty() && members.isEmpty();
  }

  /** The text of a scalar; empty for anything else. */
  public String text() {
    return text;
  }

  public List<ConfigValue> elements() {
    return elements;
  }

  public Map<String, ConfigValue> members() {
    return members;
  }

  public ConfigValue get(String key) {
    return members.getOrDefault(key, ABSENT);
  }

  @Override
  public String toString() {
    if (isList()) {
      return elements.stream().map(ConfigValue::toString).collect(joining(",", "[", "]"));
    }
    if (isObject()) {
      return members.entrySet().stream()
          .map(member -> string(member.getKey()) + ":" + member.getValue())
          .collect(joining(",", "{", "}"));
    }
    return isAbsent() ? "null" : isString() ? '"' + text + '"' : text;
  }
}
