package io.featuregen.spark.diff;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.BadValueException;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.catalyst.Plain;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.job.Marks;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Joins two tables by key and compares the columns that they share, in one Spark job. */
public final class TableDiff {
  private final Dataset<Row> first;
  private final Dataset<Row> second;
  private final List<String> firstColumns = new ArrayList<>();
  private final List<String> secondColumns = new ArrayList<>();
  private final int keys;
  private final CellEquality.Typing typing;

  /** The {@code ignored} columns are not compared, and either side may lack them. */
  public TableDiff(Samples one, Samples other, List<String> key, String[] ignored) {
    first = one.data().drop(ignored);
    second = other.data().drop(ignored);
    if (one.rejectFormat().isCsv() && other.rejectFormat().isCsv()) {
      typing = CellEquality.Typing.NONE;
    } else {
      typing =
          isText(first) || isText(second) ? CellEquality.Typing.LOOSE : CellEquality.Typing.TYPED;
    }
    List<String> problems = new ArrayList<>();
    for (String column : new LinkedHashSet<>(key)) {
      firstColumns.add(keyColumn(column, first, "first", problems));
      secondColumns.add(keyColumn(column, second, "second", problems));
    }
    ConfigException.throwIfAny(problems);
    keys = firstColumns.size();
    List<String> others = columnsOnlyInSecond();
    for (String column : columnsOnlyInFirst()) {
      List<String> matches = Names.matches(column, others);
      if (matches.size() == 1 && others.remove(matches.get(0))) {
        firstColumns.add(column);
        secondColumns.add(matches.get(0));
      }
    }
  }

  /** How many columns are compared, the key left out. */
  public int comparedColumns() {
    return firstColumns.size() - keys;
  }

  public List<String> columnsOnlyInFirst() {
    return unmatched(first, firstColumns);
  }

  public List<String> columnsOnlyInSecond() {
    return unmatched(second, secondColumns);
  }

  public Differences run(double tolerance) {
    RowComparison comparison =
        new RowComparison(
            Frames.select(first, firstColumns).schema(),
            Frames.select(second, secondColumns).schema(),
            new CellEquality(tolerance, typing));
    List<String> keyNames = new ArrayList<>(firstColumns.subList(0, keys));
    return byKey(first, firstColumns, keyNames)
        .cogroup(byKey(second, secondColumns, keyNames))
        .aggregate(
            new Differences(),
            (found, group) -> {
              comparison.compare(group._1(), group._2()._1(), group._2()._2(), found);
              return found;
            },
            Differences::merge);
  }

  /** Keys are compared as text, so that the number 7 meets a CSV's 7. */
  private static JavaPairRDD<String, InternalRow> byKey(
      Dataset<Row> table, List<String> columns, List<String> keyNames) {
    List<String> selected = new ArrayList<>(columns);
    if (isText(table)) {
      selected.add(Marks.MALFORMED);
    }
    Dataset<Row> data = Frames.select(table, selected);
    StructField[] fields = data.schema().fields();
    int mark = selected.indexOf(Marks.MALFORMED);
    return Frames.rows(data)
        .mapToPair(
            row -> {
              if (mark >= 0 && !row.isNullAt(mark)) {
                throw new BadValueException(row.getString(mark));
              }
              String key =
                  IntStream.range(0, keyNames.size())
                      .mapToObj(
                          i ->
                              keyNames.get(i)
                                  + "="
                                  + keyText(Plain.of(row, i, fields[i].dataType())))
                      .collect(joining(", "));
              return new Tuple2<>(key, row.copy());
            });
  }

  /** Distinct values have distinct texts, also when several are joined. */
  private static String keyText(@Nullable Object value) {
    if (value == null) {
      return "null";
    }
    String text =
        value instanceof byte[]
            ? Base64.getEncoder().encodeToString((byte[]) value)
            : NumberText.of(value);
    return text.equals("null") || !text.matches("[^,'=]+")
        ? "'" + text.replace("'", "''") + "'"
        : text;
  }

  private static boolean isText(Dataset<Row> table) {
    return asList(table.columns()).contains(Marks.MALFORMED);
  }

  private static List<String> unmatched(Dataset<Row> table, List<String> matched) {
    List<String> columns = new ArrayList<>(asList(Marks.data(table.schema()).fieldNames()));
    columns.removeAll(new HashSet<>(matched));
    return columns;
  }

  private static String keyColumn(
      String name, Dataset<Row> table, String side, List<String> problems) {
    List<String> matches = Names.matches(name.trim(), asList(table.columns()));
    if (matches.size() != 1) {
      problems.add(
          "The key "
              + Names.quote(name)
              + " is not a column of the "
              + side
              + " table."
              + Names.suggest(name, asList(table.columns())));
      return name;
    }
    return matches.get(0);
  }
}
