package io.featuregen.spark.option;

import static java.util.Collections.unmodifiableMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Suggestions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What {@code --partition} says. Its characters are safe in paths and in SQL. */
@SuppressWarnings("NonApiType") // The concrete collections are serializable.
public final class PartitionSpec implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final PartitionSpec NONE = new PartitionSpec(new LinkedHashMap<>());

  private static final Pattern PAIR =
      Pattern.compile("\\s*([A-Za-z_]\\w*)\\s*=\\s*([\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]*|-\\d+)\\s*");

  private final LinkedHashMap<String, String> values;

  private PartitionSpec(LinkedHashMap<String, String> values) {
    this.values = values;
  }

  /** Reads {@code k=v[,k=v]}. */
  public static PartitionSpec parse(String text) {
    LinkedHashMap<String, String> values = new LinkedHashMap<>();
    for (String pair : text.split(",", -1)) {
      Matcher matcher = PAIR.matcher(pair);
      if (!matcher.matches() || !ColumnNames.matches(matcher.group(1), values.keySet()).isEmpty()) {
        throw new IllegalArgumentException();
      }
      values.put(matcher.group(1), matcher.group(2));
    }
    return new PartitionSpec(values);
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
    List<String> keys = ColumnNames.matches(column, values.keySet());
    return keys.isEmpty() ? null : values.get(keys.get(0));
  }

  /** The same values in the order and spelling of a table, which must have exactly these keys. */
  public PartitionSpec forTable(String table, List<String> tableKeys) {
    LinkedHashMap<String, String> ordered = new LinkedHashMap<>();
    tableKeys.stream()
        .filter(key -> valueOf(key) != null)
        .forEach(key -> ordered.put(key, requireNonNull(valueOf(key))));
    if (ordered.size() != tableKeys.size() || ordered.size() != values.size()) {
      throw new FgException(
          tableKeys.isEmpty()
              ? table + " has no partitions, but " + Options.PARTITION + " names " + this + "."
              : table
                  + " is partitioned: pass "
                  + Options.PARTITION.with(String.join("=...,", tableKeys) + "=..."));
    }
    return new PartitionSpec(ordered);
  }

  /**
   * Refuses to read all of a partitioned source because of a misspelt key. If only some keys are
   * unknown, or the source has no partitions, they may be meant for the target alone.
   */
  public void checkKeysOf(
      String source, List<String> sourceKeys, List<String> columns, Consumer<String> warnings) {
    List<String> unknown =
        keys().stream()
            .filter(
                key ->
                    ColumnNames.matches(key, sourceKeys).isEmpty()
                        && ColumnNames.matches(key, columns).isEmpty())
            .collect(toList());
    if (unknown.isEmpty() || sourceKeys.isEmpty()) {
      return;
    }
    String mismatch =
        source
            + " is partitioned by "
            + String.join(", ", sourceKeys)
            + ", but "
            + Options.PARTITION
            + " names ";
    if (unknown.size() == values.size()) {
      throw new FgException(mismatch + this + ".");
    }
    warnings.accept(
        mismatch
            + String.join(", ", unknown)
            + ", which selects nothing in it."
            + Suggestions.suggest(unknown.get(0), sourceKeys));
  }

  /** The values of both. It throws if they give one key different values. */
  public PartitionSpec and(PartitionSpec other) {
    LinkedHashMap<String, String> both = new LinkedHashMap<>(values);
    other.values.forEach(
        (key, value) -> {
          String own = valueOf(key);
          if (own != null && !own.equals(value)) {
            throw new FgException(
                "The partitions " + this + " and " + other + " contradict each other.");
          }
          if (own == null) {
            both.put(key, value);
          }
        });
    return new PartitionSpec(both);
  }

  /** The same keys with other values. */
  public PartitionSpec mapValues(BinaryOperator<String> keyAndValueToValue) {
    LinkedHashMap<String, String> mapped = new LinkedHashMap<>(values);
    mapped.replaceAll(keyAndValueToValue);
    return new PartitionSpec(mapped);
  }

  /** The subfolder {@code k=v/k=v}. */
  public Path under(Path root) {
    return isEmpty() ? root : new Path(root, folderName());
  }

  public String folderName() {
    return toString().replace(',', '/').replace(":", "%3A");
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(pair -> pair.getKey() + "=" + pair.getValue())
        .collect(joining(","));
  }
}
