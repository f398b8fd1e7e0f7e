package io.featuregen.spark.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** The program behind {@code scripts/bench}. It prints Markdown. */
public final class Bench {
  private static final List<Workload> WORKLOADS =
      List.of(
          new ProductionWorkload(false),
          new ProductionWorkload(true),
          new RequestsWorkload("requests"),
          new JoinedWorkload(),
          new TextWorkload(),
          new WideWorkload(),
          new DirtyWorkload(),
          new CriteoWorkload("criteo", "parquet", 4_000_000),
          new CriteoWorkload("csv", "csv", 2_000_000),
          new CriteoWorkload("jsonl", "json", 1_000_000));

  private Bench() {}

  static Workload workload(String name) {
    return WORKLOADS.stream()
        .filter(workload -> workload.name.equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("There is no workload " + name));
  }

  /**
   * Takes a folder for the data, and then the names of workloads; none means all. The properties
   * {@code ours.jvm} and {@code comet.jvm} may each name a file with the command of a worker's JVM,
   * one argument a line.
   */
  public static void main(String[] arguments) throws Exception {
    List<String> names = List.of(arguments).subList(1, arguments.length);
    List<String> known = WORKLOADS.stream().map(workload -> workload.name).toList();
    if (!known.containsAll(names)) {
      throw new IllegalArgumentException("The workloads are " + known);
    }
    List<String> contenders =
        List.of(System.getProperty("only", String.join(",", Race.USUAL)).split(","));
    SparkSession spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate();
    Map<String, WorkerProcess> workers = new HashMap<>();
    for (String worker : List.of("ours", "comet")) {
      String command = System.getProperty(worker + ".jvm");
      if (command != null) {
        workers.put(worker, new WorkerProcess(Files.readAllLines(Path.of(command))));
      }
    }
    System.out.println(
        "| Workload | Rows | Contender | Seconds | Time / first | CPU / first | Output MB |\n"
            + "|---|---|---|---|---|---|---|");
    for (Workload workload : WORKLOADS) {
      if (names.isEmpty() ? !(workload instanceof DirtyWorkload) : names.contains(workload.name)) {
        try (Race race =
            new Race(
                spark,
                workload,
                Double.parseDouble(System.getProperty("scale", "1")),
                Path.of(arguments[0]),
                workers)) {
          print(workload, race, race.run(contenders, Integer.getInteger("rounds", 3)));
        }
      }
    }
    for (WorkerProcess worker : workers.values()) {
      worker.close();
    }
    spark.stop();
  }

  private static void print(Workload workload, Race race, Map<String, Race.Time> times) {
    Race.Time first = times.values().iterator().next();
    times.forEach(
        (contender, time) ->
            System.out.printf(
                Locale.ROOT,
                "| `%s` | %,d | %s | %.1f | %.2f | %.2f | %.0f |%n",
                workload.name,
                race.rows,
                contender,
                time.seconds(),
                time.seconds() / first.seconds(),
                time.cpuSeconds() / first.cpuSeconds(),
                race.bytes(contender) / 1e6));
  }
}
