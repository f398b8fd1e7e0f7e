package io.featuregen.spark.run;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.diff.Differences;
import io.featuregen.spark.diff.TableDiff;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.report.Drift;
import io.featuregen.spark.report.RunReport;
import io.featuregen.spark.report.TextTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** {@code featuregen diff}: compares two tables by key, or two reports. */
public final class Diff {
  private final JobScope scope;
  private final String first;
  private final String second;
  private final List<String> lines = new ArrayList<>();
  private boolean differs;

  public Diff(JobScope scope, String first, String second) throws IOException {
    this.scope = scope;
    this.first = first;
    this.second = second;
    if (scope.options().has(Options.KEY)) {
      compareTables(scope.get(Options.KEY));
    } else {
      compareReports();
    }
  }

  /** Returns the result of the comparison as lines to print. */
  public List<String> lines() {
    return unmodifiableList(lines);
  }

  /**
   * Returns whether the two tables differ. It is always false for two reports, whose features are
   * only ranked by drift.
   */
  public boolean differs() {
    return differs;
  }

  private void compareReports() throws IOException {
    if (!Connectors.isPath(first) || !Connectors.isPath(second)) {
      throw new FgException("To compare two tables, pass " + Options.KEY + ".");
    }
    RunReport before = RunReport.read(first, scope.hadoopConf());
    RunReport after = RunReport.read(second, scope.hadoopConf());
    Drift.differingSettings(before, after)
        .forEach(setting -> scope.warn("the runs differ in their " + setting + "."));
    List<List<String>> rows =
        new ArrayList<>(singletonList(asList("drift", "feature", "largest change")));
    Drift.rank(before, after).forEach(drift -> rows.add(drift.cells()));
    lines.addAll(TextTable.of(rows));
  }

  private void compareTables(List<String> key) throws IOException {
    // The keys of --partition are the same in every row.
    List<String> ignored =
        scope.options().partition().keys().stream()
            .filter(name -> ColumnNames.matches(name, key).isEmpty())
            .collect(toList());
    ExpectedColumns expected = ExpectedColumns.forComparison(key);
    TableDiff diff =
        new TableDiff(
            Connectors.of(first).open(scope, first, expected),
            Connectors.of(second).open(scope, second, expected),
            key,
            ignored);
    Differences found =
        diff.run(scope.get(Options.TOLERANCE), SparkSessions.timeZone(scope.spark()));
    if (found.repeatedKeys().count() > 0) {
      scope.warn(
          Numbers.count(found.repeatedKeys().count(), "key")
              + " named several rows, such as "
              + found.repeatedKeys().examples().get(0)
              + ". Equal rows were paired first.");
    }
    describeSide(first, diff.columnsOnlyInFirst(), found.rowsOnlyInFirst());
    describeSide(second, diff.columnsOnlyInSecond(), found.rowsOnlyInSecond());
    found.cells().entrySet().stream()
        .sorted(Comparator.comparingLong(column -> -column.getValue().count()))
        .forEach(
            column -> {
              long count = column.getValue().count();
              add(
                  column.getKey()
                      + " differs in "
                      + Numbers.count(count, "row")
                      + " ("
                      + Numbers.percent((double) count / found.comparedRows())
                      + ")",
                  column.getValue());
            });
    lines.replaceAll(Messages::visible);
    differs = !lines.isEmpty();
    lines.add(
        (differs ? "The tables differ" : "The tables are the same")
            + ": compared "
            + Numbers.count(found.comparedRows(), "row")
            + " in "
            + Numbers.count(diff.comparedColumns(), "column")
            + ".");
  }

  private void describeSide(String name, List<String> columns, Differences.Cases rows) {
    if (!columns.isEmpty()) {
      lines.add(
          Numbers.count(columns.size(), "column")
              + " only in "
              + name
              + ": "
              + String.join(", ", columns));
    }
    if (rows.count() > 0) {
      add(Numbers.count(rows.count(), "row") + " only in " + name, rows);
    }
  }

  private void add(String heading, Differences.Cases cases) {
    lines.add(heading);
    cases.examples().forEach(example -> lines.add("  " + example));
  }
}
