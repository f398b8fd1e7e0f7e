package io.featuregen.core.bench;

import com.google.common.hash.Hashing;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.hash.FarmHash;
import io.featuregen.core.hash.StdHash;
import java.util.concurrent.TimeUnit;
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

@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(1)
public class HashBenchmark {
  @Param({"7", "100"})
  public int bytes;

  private final ValueBuffer text = new ValueBuffer();

  @Setup
  public void prepare() {
    text.addString("x".repeat(bytes));
  }

  @Benchmark
  public long std() {
    return StdHash.of(text, 0);
  }

  @Benchmark
  public long farm() {
    return FarmHash.of(text, 0);
  }

  @Benchmark
  public long farmInGuava() {
    return Hashing.farmHashFingerprint64().hashBytes(text.bytes(), 0, bytes).asLong();
  }
}
