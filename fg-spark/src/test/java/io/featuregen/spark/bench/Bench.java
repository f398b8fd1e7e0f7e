package io.featuregen.spark.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.SparkException;
import org.apache.spark.sql.SparkSession;

/** The program behind {@code scripts/bench}. It prints Markdown. */
public final class Bench {
  private static final List<Workload> WORKLOADS =
      List.of(new TextWorkload(), new WideWorkload(), new CriteoWorkload());

  private Bench() {}

  /** Takes a folder for the data, and then the names of workloads; none means all. */
  public static void main(String[] arguments) throws IOException, SparkException {
    PrintStream table = System.out;
    System.setOut(System.err);
    List<String> names = List.of(arguments).subList(1, arguments.length);
    SparkSession spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate();
    table.println(
        "| Workload | Rows | Contender | Wall s | CPU s | Output MB | Time / ours |\n"
            + "|---|---|---|---|---|---|---|");
    for (Workload workload : WORKLOADS) {
      if (names.isEmpty() || names.contains(workload.name)) {
        Race race =
            new Race(
                spark,
                workload,
                Double.parseDouble(System.getProperty("scale", "1")),
                Path.of(arguments[0]));
        report(workload.name, race, table);
      }
    }
    spark.stop();
  }

  private static void report(String name, Race race, PrintStream table)
      throws IOException, SparkException {
    String only = System.getProperty("only", "");
    List<String> contenders =
        race.contenders().stream()
            .filter(contender -> only.isEmpty() || List.of(only.split(",")).contains(contender))
            .toList();
    Map<String, Race.Result> results = race.run(contenders, Integer.getInteger("rounds", 3));
    double ours = results.containsKey("ours") ? results.get("ours").wall() : Double.NaN;
    results.forEach(
        (contender, result) ->
            table.printf(
                Locale.ROOT,
                "| `%s` | %,d | %s | %.1f | %.1f | %.0f | %.2f |%n",
                name,
                race.rows,
                contender,
                result.wall(),
                result.cpu(),
                result.bytes() / 1e6,
                result.wall() / ours));
    if (only.isEmpty()) {
      table.printf(
          Locale.ROOT,
          "| `%s` | %,d | our rows, Spark's writer | | | %.0f | |%n",
          name,
          race.rows,
          race.bytesBySparksWriter() / 1e6);
    }
  }
}
