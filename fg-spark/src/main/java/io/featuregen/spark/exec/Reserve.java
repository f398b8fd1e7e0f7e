package io.featuregen.spark.exec;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.option.Options;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An input column that is copied to the output, perhaps under another name. */
public final class Reserve implements Serializable {
  static final String ALL = "*";

  private static final long serialVersionUID = 1L;
  private static final Pattern RENAMED =
      Pattern.compile("(.*\\S)\\s+as\\s+(\\S.*)", Pattern.CASE_INSENSITIVE);

  private final String column;
  private final String name;

  Reserve(String column, String name) {
    this.column = column;
    this.name = name;
  }

  /** Reads {@code column} or {@code column as name}. */
  public static Reserve parse(String text) {
    Matcher renamed = RENAMED.matcher(text.trim());
    return renamed.matches()
        ? new Reserve(renamed.group(1), renamed.group(2))
        : new Reserve(text.trim(), text.trim());
  }

  /**
   * Parses a list of reserves, in which {@code *} stands for all columns that the list does not
   * name.
   */
  static List<Reserve> parseAll(List<String> texts, List<String> columns) {
    List<Reserve> reserves =
        texts.stream()
            .map(String::trim)
            .filter(text -> !text.isEmpty())
            .distinct()
            .map(Reserve::parse)
            .collect(toList());
    if (!columns.contains(ALL) && reserves.removeIf(reserve -> reserve.column.equals(ALL))) {
      Set<String> named =
          reserves.stream()
              .flatMap(reserve -> ColumnNames.matches(reserve.column, columns).stream())
              .collect(toSet());
      columns.stream()
          .filter(column -> !named.contains(column))
          .forEach(column -> reserves.add(new Reserve(column, column)));
    }
    return reserves;
  }

  /** Returns this reserve with its column spelt as the input spells it. */
  Reserve spelt(String actual) {
    return new Reserve(actual, name.equals(column) ? actual : name);
  }

  public String column() {
    return column;
  }

  public String name() {
    return name;
  }

  /**
   * Returns an error message if the reserve has the name of one of the feature columns, or else
   * null.
   */
  public @Nullable String clash(Collection<String> features) {
    return ColumnNames.matches(name, features).isEmpty()
        ? null
        : "Reserve "
            + Messages.quote(name)
            + " has the name of a feature, so the two cannot both be columns. Rename it: "
            + Options.RESERVES.with(column + " as raw_" + name);
  }
}
