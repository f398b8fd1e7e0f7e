package io.featuregen.spark.testing;

import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.Settings;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;

/** A plug-in that passes its input on, but fails the first attempt of each task in mid-run. */
public final class Flaky extends PassThrough {
  public static final AtomicInteger FAILURES = new AtomicInteger();
  public static final AtomicInteger CREATED = new AtomicInteger();

  @Override
  public Operator create(Settings settings) {
    CREATED.incrementAndGet();
    return this;
  }

  @Override
  void mishap() {
    if (TaskContext.get().attemptNumber() == 0) {
      FAILURES.incrementAndGet();
      throw new IllegalStateException("a passing fault");
    }
  }
}
