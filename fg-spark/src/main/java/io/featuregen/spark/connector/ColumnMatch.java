package io.featuregen.spark.connector;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Compares the columns of a run with those of an existing table, by name. */
public final class ColumnMatch {
  private ColumnMatch() {}

  /**
   * Returns, for each column of the table, its index in the run's output. {@code existing} and
   * {@code written} map column names to types.
   *
   * @throws ConfigException listing every column that differs
   */
  public static int[] indexes(
      String table, Map<String, String> existing, Map<String, String> written) {
    List<String> names = new ArrayList<>(written.keySet());
    List<String> problems = new ArrayList<>();
    written.forEach(
        (name, type) -> {
          List<String> matches = ColumnNames.matches(name, existing.keySet());
          String found = matches.isEmpty() ? "absent" : existing.get(matches.get(0));
          if (!type.equalsIgnoreCase(found)) {
            problems.add(
                "Column "
                    + Messages.quote(name)
                    + " is "
                    + type
                    + " in this run, but "
                    + found
                    + " in "
                    + table
                    + ".");
          }
        });
    existing.forEach(
        (name, type) -> {
          if (ColumnNames.matches(name, names).isEmpty()) {
            problems.add(
                "Column "
                    + Messages.quote(name)
                    + " is "
                    + type
                    + " in "
                    + table
                    + ", but absent in this run.");
          }
        });
    ConfigException.throwIfAny(problems);
    return existing.keySet().stream()
        .mapToInt(name -> names.indexOf(ColumnNames.matches(name, names).get(0)))
        .toArray();
  }

  /** Returns a map from each column's name to its type, as {@code names} spells that type. */
  public static Map<String, String> types(StructType schema, Function<StructField, String> names) {
    Map<String, String> types = new LinkedHashMap<>();
    Arrays.stream(schema.fields()).forEach(field -> types.put(field.name(), names.apply(field)));
    return types;
  }
}
