package io.featuregen.core.bench;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.FgHandler;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.ColumnLoader;
import io.featuregen.core.exec.Execution;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.testing.Fg;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Time and, with {@code -prof gc}, allocation for each row of one feature, report counts included.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(OperatorBenchmark.ROWS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class OperatorBenchmark {
  static final int ROWS = 2048;

  private static final String HASHED = ", hash_bucket_size: 1000000";
  private static final Map<String, String> KEYS =
      Map.of(
          "id", "expression: 'item:key'" + HASHED,
          "raw",
              "expression: 'item:number', normalizer: 'method=log10', boundaries: [0.5, 1, 1.5, 2]",
          "combo", "expression: ['user:user', 'item:key']" + HASHED,
          "lookup", "map: 'user:counts', key: 'item:key'",
          "expr", "expression: 'max(number / 3, 1)', variables: ['item:number']",
          "overlap", "query: 'item:key', title: 'user:user', method: 'query_common_ratio'");

  @Param({"id", "raw", "combo", "lookup", "expr", "overlap"})
  public String operator;

  /** 1 is a plain feature, and more a sequence. */
  @Param({"1", "20"})
  public int steps;

  private final FeatureStats stats = new FeatureStats();
  private Execution execution;
  private ColumnLoader source;

  @Setup
  public void prepare() {
    Random random = new Random(1);
    FgHandler handler =
        Fg.handler(
            Fg.feature(
                (steps > 1 ? "sequence_" : "") + operator + "_feature",
                "default_value: '0', " + KEYS.get(operator)));
    PlainRows rows =
        new PlainRows(
            Map.of(
                "key", column(steps, ";", () -> "k" + random.nextInt(60)),
                "number", column(steps, ";", () -> random.nextInt(9999) + ".5"),
                "user", column(1, "", () -> "user" + random.nextInt()),
                "counts",
                    column(
                        20, "\u001d", () -> "k" + random.nextInt(60) + ":" + random.nextInt(99))));
    Plan plan = new Plan(handler.graph(), rows.schema());
    List<ValueVector> loaded =
        plan.columns().stream().map(column -> new ValueVector(column.type())).toList();
    for (int i = 0; i < loaded.size(); i++) {
      loaded.get(i).reset();
      rows.sourceFor(plan).load(i, 0, ROWS, loaded.get(i));
    }
    source = (column, from, to, into) -> into.column().viewOf(loaded.get(column).column());
    execution = new Execution(plan, Layout.COLUMNS);
  }

  @Benchmark
  public int row() {
    int rows = execution.run(source, 0, ROWS, 0);
    execution.record(name -> stats);
    return rows;
  }

  private static List<String> column(int parts, String delimiter, Supplier<String> part) {
    return Stream.generate(() -> Stream.generate(part).limit(parts).collect(joining(delimiter)))
        .limit(ROWS)
        .toList();
  }
}
