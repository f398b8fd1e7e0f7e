package io.featuregen.spark.fs;

import static java.util.Collections.unmodifiableMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What {@code --partition} says. Its characters are safe in paths and in SQL. */
public final class PartitionValues {
  public static final PartitionValues NONE = new PartitionValues(Collections.emptyMap());

  private static final Pattern PAIR =
      Pattern.compile("\\s*([A-Za-z_]\\w*)\\s*=\\s*([\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]*|-\\d+)\\s*");

  private final Map<String, String> values;

  private PartitionValues(Map<String, String> values) {
    this.values = values;
  }

  /** Reads {@code k=v[,k=v]}. */
  public static PartitionValues parse(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String pair : text.split(",", -1)) {
      Matcher matcher = PAIR.matcher(pair);
      if (!matcher.matches() || !Names.matches(matcher.group(1), values.keySet()).isEmpty()) {
        throw new FgException(
            "--partition takes distinct key=value pairs, such as dt=20260101,region=cn, whose"
                + " values hold only letters, digits, '_', '.' and '-'; not "
                + Names.quote(pair)
                + ".");
      }
      values.put(matcher.group(1), matcher.group(2));
    }
    return new PartitionValues(values);
  }

  public boolean isEmpty() {
    return values.isEmpty();
  }

  public Map<String, String> asMap() {
    return unmodifiableMap(values);
  }

  public List<String> keys() {
    return new ArrayList<>(values.keySet());
  }

  /** The value for a column, regardless of case. */
  public @Nullable String valueOf(String column) {
    List<String> keys = Names.matches(column, values.keySet());
    return keys.isEmpty() ? null : values.get(keys.get(0));
  }

  /** The same values in the order and spelling of a table, which must have exactly these keys. */
  public PartitionValues forTable(String table, List<String> tableKeys) {
    Map<String, String> ordered = new LinkedHashMap<>();
    tableKeys.stream()
        .filter(key -> valueOf(key) != null)
        .forEach(key -> ordered.put(key, requireNonNull(valueOf(key))));
    if (ordered.size() != tableKeys.size() || ordered.size() != values.size()) {
      throw new FgException(
          tableKeys.isEmpty()
              ? table + " has no partitions, but --partition names " + this + "."
              : table
                  + " is partitioned: pass --partition "
                  + String.join("=...,", tableKeys)
                  + "=...");
    }
    return new PartitionValues(ordered);
  }

  /** Refuses to read all of a partitioned table because of a misspelt key. */
  public void requireKeyOf(String table, List<String> tableKeys) {
    if (!isEmpty()
        && !tableKeys.isEmpty()
        && tableKeys.stream().allMatch(key -> valueOf(key) == null)) {
      throw new FgException(
          table
              + " is partitioned by "
              + String.join(", ", tableKeys)
              + ", but --partition names "
              + this
              + ".");
    }
  }

  /** The subfolder {@code k=v/k=v}. */
  public Path under(Path root) {
    return isEmpty() ? root : new Path(root, toString().replace(',', '/'));
  }

  /** The SQL clause {@code PARTITION (k='v')}, or nothing. */
  public String sql() {
    return isEmpty()
        ? ""
        : values.entrySet().stream()
            .map(pair -> "`" + pair.getKey() + "`='" + pair.getValue() + "'")
            .collect(joining(", ", " PARTITION (", ")"));
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(pair -> pair.getKey() + "=" + pair.getValue())
        .collect(joining(","));
  }
}
