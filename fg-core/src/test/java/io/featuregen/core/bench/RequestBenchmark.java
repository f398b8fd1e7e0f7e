package io.featuregen.core.bench;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgTensor;
import io.featuregen.core.testing.Fg;
import java.util.ArrayList;
import java.util.HashMap;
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
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** One call of {@code process} with 200 features, for one user and so many items. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 2)
@Measurement(iterations = 3, time = 2)
@Fork(1)
public class RequestBenchmark {
  private static final String HASHED =
      ", value_dim: 1, default_value: '0', hash_bucket_size: 1000000";

  @Param({"1", "500"})
  public int items;

  private final Random random = new Random(1);
  private final List<String> features = new ArrayList<>();
  private final Map<String, List<?>> request = new HashMap<>();
  private FgHandler handler;

  @Setup
  public void prepare() {
    for (int i = 0; i < 25; i++) {
      for (String side : List.of("user", "item")) {
        column(side + i, () -> "v" + random.nextInt(60));
        feature("id", "expression: '" + side + ":" + side + i + "'" + HASHED);
      }
      feature("combo", "expression: ['user:user" + i + "', 'item:item" + i + "']" + HASHED);
    }
    for (int i = 0; i < 30; i++) {
      for (String side : List.of("user", "item")) {
        column(side + "_number" + i, () -> 100 * random.nextDouble());
        feature(
            "raw",
            "expression: '"
                + side
                + ":"
                + side
                + "_number"
                + i
                + "'"
                + (i % 2 == 0 ? ", boundaries: [10, 30, 50, 70]" : ""));
      }
    }
    for (int i = 0; i < 60; i++) {
      column(
          "user_counts" + i,
          () -> joined(20, "\u001d", () -> "v" + random.nextInt(60) + ":" + random.nextInt(99)));
      feature(
          "lookup",
          "map: 'user:user_counts" + i + "', key: 'item:item" + i % 25 + "', default_value: '0'");
    }
    for (int i = 0; i < 5; i++) {
      column("user_history" + i, () -> joined(50, ";", () -> "v" + random.nextInt(500_000)));
      feature("sequence_id", "expression: 'user:user_history" + i + "'" + HASHED);
    }
    handler = Fg.handler(String.join(", ", features));
  }

  @Benchmark
  public Object lists() {
    return handler.process(request).lists();
  }

  /** Takes every array out of every tensor, as a ranker does. */
  @Benchmark
  public void tensors(Blackhole model) {
    for (FgTensor tensor : handler.process(request).tensors().values()) {
      if (tensor.mode() == FgTensor.Mode.DENSE) {
        model.consume(tensor.denseValues());
      } else {
        model.consume(tensor.values());
        model.consume(tensor.lengths());
        model.consume(tensor.sequenceLengths());
      }
    }
  }

  private void column(String name, Supplier<?> cell) {
    request.put(name, Stream.generate(cell).limit(name.startsWith("user") ? 1 : items).toList());
  }

  private void feature(String type, String keys) {
    features.add(
        "{feature_name: 'f"
            + features.size()
            + "', feature_type: '"
            + type
            + "_feature', "
            + keys
            + "}");
  }

  private static String joined(int parts, String delimiter, Supplier<String> part) {
    return Stream.generate(part).limit(parts).collect(joining(delimiter));
  }
}
