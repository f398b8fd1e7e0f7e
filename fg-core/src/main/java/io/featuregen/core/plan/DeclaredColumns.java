package io.featuregen.core.plan;

import static java.util.Collections.emptyMap;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The types that a program has declared for input columns. A name matches exactly, or else
 * regardless of case.
 */
public final class DeclaredColumns implements Serializable {
  public static final DeclaredColumns NONE = new DeclaredColumns(emptyMap());

  private static final long serialVersionUID = 1L;

  private final HashMap<String, SqlType> types = new HashMap<>();

  /**
   * Takes the SQL type of each column.
   *
   * @throws ConfigException listing the types that no feature can read
   */
  public DeclaredColumns(Map<String, String> sqlTypes) {
    List<String> problems = new ArrayList<>();
    new TreeMap<>(sqlTypes)
        .forEach(
            (column, text) -> {
              SqlType type = SqlType.parse(text);
              if (type == null) {
                problems.add(
                    "Input "
                        + Messages.quote(column)
                        + " is declared as "
                        + Messages.quote(text)
                        + ", but needs a SQL type of text, numbers or booleans, or of arrays or"
                        + " maps of these, such as array<bigint>.");
              } else {
                types.put(column, type);
              }
            });
    ConfigException.throwIfAny(problems);
  }

  /** The declared type of a column, or null. */
  public @Nullable SqlType of(String column) {
    SqlType type = types.get(column);
    if (type != null || types.isEmpty()) {
      return type;
    }
    List<String> matches = ColumnNames.matches(column, types.keySet());
    return matches.size() == 1 ? types.get(matches.get(0)) : null;
  }

  /** The columns of a table, each converted to its declared type if it has one. */
  public List<SchemaField> applyTo(List<SchemaField> columns) {
    List<SchemaField> converted = new ArrayList<>();
    for (SchemaField column : columns) {
      SqlType type = of(column.name());
      converted.add(type == null ? column : column.convertedTo(type));
    }
    return converted;
  }

  /** Each column with its type, sorted by name. */
  public Map<String, String> sqlTypes() {
    Map<String, String> sorted = new TreeMap<>();
    types.forEach((column, type) -> sorted.put(column, type.toString()));
    return sorted;
  }
}
