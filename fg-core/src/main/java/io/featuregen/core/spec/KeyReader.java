package io.featuregen.core.spec;

import static java.util.Collections.emptySet;
import static java.util.Collections.unmodifiableSet;

import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.Suggestions;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the keys of one object of the config as typed values, for as long as the config is being
 * compiled. An error goes to the diagnostics instead of being thrown, so that all can be listed.
 */
public class KeyReader {
  private final ConfigValue object;
  private final String subject;
  private final Diagnostics diagnostics;
  private final Set<String> readKeys = new LinkedHashSet<>();

  /** {@code subject} starts every message about this object. */
  public KeyReader(ConfigValue object, String subject, Diagnostics diagnostics) {
    this(object, subject, diagnostics, emptySet());
  }

  KeyReader(ConfigValue object, String subject, Diagnostics diagnostics, Set<String> alreadyRead) {
    readKeys.addAll(alreadyRead);
    this.object = object;
    this.subject = subject;
    this.diagnostics = diagnostics;
  }

  /** The value under either spelling of a key. */
  public ConfigValue value(String key) {
    readKeys.add(key);
    String other = KnownKeys.otherSpelling(key);
    if (other != null) {
      readKeys.add(other);
    }
    return object.get(other == null || spells(key) ? key : other);
  }

  /** The keys that have been asked for, whether the object has them or not. */
  public Set<String> readKeys() {
    return unmodifiableSet(readKeys);
  }

  public boolean has(String key) {
    return !value(key).isAbsent();
  }

  /** Whether the object has the key in exactly this spelling. */
  public boolean spells(String key) {
    return !object.get(key).isAbsent();
  }

  /** Notes an error unless the key holds a scalar that is not empty. */
  public void require(String key) {
    if (string(key, "").isEmpty() && (!has(key) || value(key).isScalar())) {
      reject(key, "is required");
    }
  }

  public String string(String key) {
    require(key);
    return string(key, "");
  }

  public String string(String key, String fallback) {
    return has(key) ? scalar(key, value(key)) : fallback;
  }

  public long integer(String key, long fallback) {
    return integer(key, fallback, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  public long integer(String key, long fallback, long min, long max) {
    String text = string(key, "").trim();
    Long value = text.isEmpty() ? Long.valueOf(fallback) : wholeNumber(text);
    if (value == null) {
      reject(key, "must be a whole number, not " + Messages.quote(text));
    } else if (!text.isEmpty() && (value < min || value > max)) {
      reject(
          key,
          "must be " + (value < min ? "at least " + min : "at most " + max) + ", not " + value);
    } else {
      return value;
    }
    return fallback;
  }

  /**
   * Parses a whole number written as 100, 100.0 or 1e2. Returns null for anything that is not a
   * 64-bit integer.
   */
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
      reject(key, "holds " + Messages.quote(text) + ", which is not a number");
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
      reject(key, "must be true or false, not " + Messages.quote(text));
    }
    return fallback;
  }

  public List<String> strings(String key) {
    List<String> values = new ArrayList<>();
    if (value(key).isList()) {
      value(key).elements().forEach(element -> values.add(scalar(key, element)));
    } else if (has(key)) {
      values.add(string(key, ""));
    }
    return values;
  }

  public Map<String, String> map(String key) {
    Map<String, String> values = new LinkedHashMap<>();
    if (has(key) && !value(key).isObject()) {
      reject(key, "must be a JSON object");
    }
    value(key).members().forEach((name, member) -> values.put(name, scalar(key, member)));
    return values;
  }

  /**
   * Returns the enum constant that the key's value names, regardless of case, or else {@code
   * fallback}.
   */
  public <E extends Enum<E>> E choice(String key, E fallback) {
    String text = string(key, "");
    List<String> valid = new ArrayList<>();
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(text)) {
        return constant;
      }
      valid.add(Messages.name(constant));
    }
    if (!text.isEmpty()) {
      rejectChoice(key, text, valid);
    }
    return fallback;
  }

  /** Returns a reader for the nested object under a key. */
  public KeyReader object(String key) {
    if (has(key) && !value(key).isObject()) {
      reject(key, "must be a JSON object");
    }
    return new KeyReader(value(key), subject + "in " + Messages.quote(key) + ", ", diagnostics);
  }

  public void rejectChoice(String key, String value, Collection<String> valid) {
    error(
        String.format(
            "'%s' is %s, which is unknown.%s Valid: %s.",
            key,
            Messages.quote(value),
            Suggestions.suggest(value, valid),
            String.join(", ", valid)));
  }

  public void reject(String key, String problem) {
    error(Messages.quote(key) + " " + problem + (problem.endsWith("?") ? "" : "."));
  }

  /** Notes an error, given as a sentence that starts in lower case. */
  public void error(String message) {
    diagnostics.error(subject, message);
  }

  public void warn(String message) {
    diagnostics.warn(subject + message);
  }

  /** Warns that a key has no effect on this object. */
  public void ignore(String key, String reason) {
    String other = KnownKeys.otherSpelling(key);
    warn(KnownKeys.ignored(other == null || spells(key) ? key : other, reason));
  }

  public boolean hasErrors() {
    return diagnostics.hasErrors(subject);
  }

  /**
   * Warns of keys that look meant to change values but have no effect. Call this after all keys
   * have been read.
   */
  public void checkUnreadKeys() {
    for (Map.Entry<String, ConfigValue> property : object.members().entrySet()) {
      String key = property.getKey();
      String other = KnownKeys.otherSpelling(key);
      if (!readKeys.contains(key)) {
        KnownKeys.warningFor(key, property.getValue(), readKeys).ifPresent(this::warn);
      } else if (other != null && spells(key) && spells(other) && !sameValue(key, other)) {
        warn(KnownKeys.ignored(other, Messages.quote(key) + " is given too, and differs"));
      }
    }
  }

  /**
   * Records an error for each key that has not been asked for. Call this after all keys have been
   * read, on an object whose keys featuregen defines itself.
   */
  public void rejectUnreadKeys() {
    object.members().keySet().stream()
        .filter(key -> !readKeys.contains(key))
        .forEach(
            key ->
                error(
                    "the key "
                        + Messages.quote(key)
                        + " is unknown."
                        + Suggestions.suggest(key, readKeys)
                        + " Known: "
                        + String.join(", ", readKeys)
                        + "."));
  }

  private boolean sameValue(String key, String other) {
    return object
        .get(key)
        .toString()
        .replaceAll("[\"\\[\\] ]", "")
        .equals(object.get(other).toString().replaceAll("[\"\\[\\] ]", ""));
  }

  private String scalar(String key, ConfigValue value) {
    if (!value.isScalar()) {
      reject(key, "holds " + Messages.quote(value.toString()) + " where a single value belongs");
    }
    return value.text();
  }
}
