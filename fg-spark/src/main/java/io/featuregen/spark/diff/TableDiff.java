package io.featuregen.spark.diff;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.exec.TaskResults;
import io.featuregen.spark.option.FileFormat;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Joins two tables by key and compares the columns that they share, in one Spark job. */
public final class TableDiff {
  private final SourceTable first;
  private final SourceTable second;
  private final List<String> ignored;
  private final List<String> firstColumns = new ArrayList<>();
  private final List<String> secondColumns = new ArrayList<>();
  private final int keys;

  /**
   * Matches the columns of two tables. The {@code ignored} columns are not compared, and either
   * table may lack them.
   */
  public TableDiff(SourceTable first, SourceTable second, List<String> key, List<String> ignored) {
    this.first = first;
    this.second = second;
    this.ignored = ignored;

    List<String> problems = new ArrayList<>();
    for (String column : new LinkedHashSet<>(key)) {
      firstColumns.add(keyColumn(column, first, "first", problems));
      secondColumns.add(keyColumn(column, second, "second", problems));
    }
    ConfigException.throwIfAny(problems);
    keys = firstColumns.size();
    List<String> others = columnsOnlyInSecond();
    for (String column : columnsOnlyInFirst()) {
      List<String> matches = ColumnNames.matches(column, others);
      if (matches.size() == 1 && others.remove(matches.get(0))) {
        firstColumns.add(column);
        secondColumns.add(matches.get(0));
      }
    }
  }

  /** Returns the number of compared columns, not counting the key columns. */
  public int comparedColumns() {
    return firstColumns.size() - keys;
  }

  public List<String> columnsOnlyInFirst() {
    return unmatched(first, firstColumns);
  }

  public List<String> columnsOnlyInSecond() {
    return unmatched(second, secondColumns);
  }

  /** Compares the tables. {@code zone} applies to timestamps in text that name no time zone. */
  public Differences run(double tolerance, ZoneId zone) throws IOException {
    StructType firstSchema = SparkTypes.select(first.schema(), firstColumns);
    StructType secondSchema = SparkTypes.select(second.schema(), secondColumns);
    DiffSide one = new DiffSide(firstSchema, secondSchema, first.isCsv());
    DiffSide other = new DiffSide(secondSchema, firstSchema, second.isCsv());
    RowComparison comparison = new RowComparison(one, other, new CellEquality(tolerance, zone));
    List<String> keyNames = new ArrayList<>(firstColumns.subList(0, keys));
    JavaRDD<Differences> ofTasks =
        byKey(first, one, keyNames, zone)
            .cogroup(byKey(second, other, keyNames, zone))
            .mapPartitions(
                groups -> {
                  Differences found = new Differences();
                  groups.forEachRemaining(
                      group ->
                          comparison.compare(group._1(), group._2()._1(), group._2()._2(), found));
                  return singletonList(found).iterator();
                });
    return TaskResults.merge(ofTasks, new Differences(), Differences::merge);
  }

  /**
   * Returns a table's rows by key. Keys are compared as text, so that the number 7 matches a CSV's
   * 7.
   */
  private static JavaPairRDD<String, InternalRow> byKey(
      SourceTable table, DiffSide side, List<String> keyNames, ZoneId zone) throws IOException {
    boolean text = isText(table);
    return table
        .rows(asList(side.schema.fieldNames()))
        .mapPartitions(rows -> Datasets.copies(rows, side.schema))
        .mapToPair(
            row -> {
              StringJoiner key = new StringJoiner(", ");
              for (int i = 0; i < keyNames.size(); i++) {
                Object value = side.value(row, i);
                DataType type = PlainValues.stored(side.other.fields()[i].dataType());
                boolean retyped =
                    text
                        && !(type instanceof IntegralType
                            || type instanceof StringType
                            || type instanceof NullType);
                key.add(
                    keyNames.get(i)
                        + "="
                        + keyText(
                            retyped && value != null
                                ? CellEquality.inType(value, type, zone)
                                : value));
              }
              return new Tuple2<>(key.toString(), row);
            });
  }

  /**
   * Returns a key value as text, quoted where needed so that distinct keys have distinct texts,
   * even when several values are joined.
   */
  private static String keyText(@Nullable Object value) {
    if (value == null) {
      return "null";
    }
    String text = CellEquality.text(value);
    return text.equals("null") || !text.matches("[^,'=]+")
        ? "'" + text.replace("'", "''") + "'"
        : text;
  }

  private static boolean isText(SourceTable table) {
    return table.isCsv() || table.format().equals(Optional.of(FileFormat.JSONL));
  }

  private List<String> unmatched(SourceTable table, List<String> matched) {
    List<String> columns = new ArrayList<>(asList(table.schema().fieldNames()));
    columns.removeAll(new HashSet<>(matched));
    columns.removeIf(
        name -> name.equals(RejectFormat.REASON) || !ColumnNames.matches(name, ignored).isEmpty());
    return columns;
  }

  private static String keyColumn(
      String name, SourceTable table, String side, List<String> problems) {
    List<String> matches = ColumnNames.matches(name.trim(), asList(table.schema().fieldNames()));
    if (matches.size() != 1) {
      problems.add(
          "The key "
              + Messages.quote(name)
              + " is not a column of the "
              + side
              + " table."
              + Suggestions.suggest(name, asList(table.schema().fieldNames())));
      return name;
    }
    return matches.get(0);
  }
}
