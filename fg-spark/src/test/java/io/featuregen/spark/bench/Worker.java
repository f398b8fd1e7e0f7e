package io.featuregen.spark.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import io.featuregen.spark.FgJob;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/**
 * Runs a contender's Spark job and times it, in this JVM or as a process of its own. It is written
 * in Java 8, so that {@code scripts/bench} can compile it for that too.
 */
public final class Worker {
  private Worker() {}

  /**
   * Takes a line for each job, with its arguments between tabs, and prints its seconds and its
   * seconds of CPU.
   */
  public static void main(String[] arguments) throws IOException {
    SparkSession spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate();
    BufferedReader jobs = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = jobs.readLine(); line != null; line = jobs.readLine()) {
      System.gc();
      long start = System.nanoTime();
      double cpu = cpuSeconds();
      run(spark, Arrays.asList(line.split("\t")));
      System.out.println("took " + (System.nanoTime() - start) / 1e9 + " " + (cpuSeconds() - cpu));
    }
    spark.stop();
  }

  /**
   * The arguments are {@code name=value}: Spark's settings, and the options of a run or else a
   * {@code query} and its {@code output}.
   */
  static void run(SparkSession shared, List<String> arguments) {
    SparkSession spark = shared.newSession();
    Map<String, String> options = new HashMap<>();
    for (String argument : arguments) {
      String[] parts = argument.split("=", 2);
      if (parts[0].startsWith("spark.")) {
        spark.conf().set(parts[0], parts[1]);
      } else {
        options.put(parts[0], parts[1]);
      }
    }
    if (options.containsKey("query")) {
      spark.sql(options.get("query")).write().parquet(options.get("output"));
    } else {
      FgJob job = FgJob.create(spark);
      options.forEach(job::option);
      job.run();
    }
  }

  /** The CPU time of this process so far, with that of the JIT and the collector. */
  static double cpuSeconds() {
    return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
            .getProcessCpuTime()
        / 1e9;
  }
}
