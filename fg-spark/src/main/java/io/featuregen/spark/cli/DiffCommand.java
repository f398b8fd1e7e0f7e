package io.featuregen.spark.cli;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.diff.Differences;
import io.featuregen.spark.diff.TableDiff;
import io.featuregen.spark.io.CatalogTable;
import io.featuregen.spark.maxcompute.TableName;
import io.featuregen.spark.report.Drift;
import io.featuregen.spark.report.Numbers;
import io.featuregen.spark.report.RunReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fg diff}. */
@Command(
    name = "diff",
    description =
        "With --key, compares two feature tables cell by cell, and fails if they differ. Without"
            + " it, ranks the features of two run reports by drift.",
    footer = {
      "",
      "Examples:",
      "  fg diff odps://shop/pyfg_features features --key request_id,item_id --partition"
          + " dt=20260101",
      "  fg diff features/dt=20260101 features/dt=20260102"
    })
final class DiffCommand extends BaseCommand {
  @Mixin SourceOptions source;

  @Parameters(
      index = "0",
      paramLabel = "A",
      description = "A source; or a report, or the folder that holds it.")
  String first;

  @Parameters(index = "1", paramLabel = "B", description = "Another.")
  String second;

  @Option(
      names = "--key",
      paramLabel = "COLUMN",
      split = ",",
      order = 0,
      description = "The columns that identify a row.")
  List<String> key = new ArrayList<>();

  @Option(
      names = "--tolerance",
      paramLabel = "SHARE",
      order = 1,
      description = "How far floats may differ, relative to the larger. Default: 1e-6.")
  double tolerance = 1e-6;

  @Override
  int run(Sessions sessions, Console console) throws IOException {
    if (!(tolerance >= 0)) {
      throw new FgException("--tolerance must not be negative.");
    }
    return key.isEmpty() ? compareReports(sessions, console) : compareTables(sessions, console);
  }

  private int compareReports(Sessions sessions, Console console) throws IOException {
    if (Stream.of(first, second)
        .anyMatch(
            name -> name.startsWith(TableName.SCHEME) || name.startsWith(CatalogTable.SCHEME))) {
      throw new FgException("To compare two tables, pass --key.");
    }
    RunReport before = RunReport.read(first, sessions.hadoop());
    RunReport after = RunReport.read(second, sessions.hadoop());
    Drift.differingSettings(before, after)
        .forEach(setting -> console.warn("the runs differ in their " + setting + "."));
    List<List<String>> rows =
        new ArrayList<>(singletonList(asList("drift", "feature", "largest change")));
    Drift.rank(before, after).forEach(drift -> rows.add(drift.cells()));
    Console.table(rows).forEach(console::result);
    return OK;
  }

  @SuppressWarnings("try") // The progress lines need no more than to be stopped.
  private int compareTables(Sessions sessions, Console console) throws IOException {
    sessions.expect(first, second);
    // The keys of --partition are the same in every row.
    String[] ignored =
        source.partition().keys().stream()
            .filter(name -> Names.matches(name, key).isEmpty())
            .toArray(String[]::new);
    TableDiff diff =
        new TableDiff(
            source.open(first, sessions, emptyList(), key),
            source.open(second, sessions, emptyList(), key),
            key,
            ignored);
    Differences found;
    try (Progress progress = new Progress(sessions.spark(), console)) {
      found = diff.run(tolerance);
    }
    if (found.repeatedKeys().count() > 0) {
      console.warn(
          Numbers.count(found.repeatedKeys().count(), "key")
              + " named several rows, such as "
              + found.repeatedKeys().examples().get(0)
              + ". Equal rows were paired first.");
    }
    List<String> lines = new ArrayList<>();
    describeSide(first, diff.columnsOnlyInFirst(), found.rowsOnlyInFirst(), lines);
    describeSide(second, diff.columnsOnlyInSecond(), found.rowsOnlyInSecond(), lines);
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
                  column.getValue(),
                  lines);
            });
    lines.forEach(line -> console.result(Names.visible(line)));
    console.result(
        (lines.isEmpty() ? "The tables are the same" : "The tables differ")
            + ": compared "
            + Numbers.count(found.comparedRows(), "row")
            + " in "
            + Numbers.count(diff.comparedColumns(), "column")
            + ".");
    return lines.isEmpty() ? OK : FAILED;
  }

  private static void describeSide(
      String name, List<String> columns, Differences.Cases rows, List<String> lines) {
    if (!columns.isEmpty()) {
      lines.add(
          Numbers.count(columns.size(), "column")
              + " only in "
              + name
              + ": "
              + String.join(", ", columns));
    }
    if (rows.count() > 0) {
      add(Numbers.count(rows.count(), "row") + " only in " + name, rows, lines);
    }
  }

  private static void add(String heading, Differences.Cases cases, List<String> lines) {
    lines.add(heading);
    cases.examples().forEach(example -> lines.add("  " + example));
  }
}
