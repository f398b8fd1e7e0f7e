package io.featuregen.spark.testing;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.OperatorFactory;
import io.featuregen.core.plugin.Settings;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;

/** A plug-in that passes its input on, but fails the first attempt of each task in mid-run. */
public final class Flaky implements OperatorFactory, Operator {
  public static final AtomicInteger FAILURES = new AtomicInteger();
  public static final AtomicInteger CREATED = new AtomicInteger();

  @Override
  public String name() {
    return "Flaky";
  }

  @Override
  public Operator create(Settings settings) {
    CREATED.incrementAndGet();
    return this;
  }

  @Override
  public InputForm inputForm(int input) {
    return InputForm.TEXTS;
  }

  @Override
  public ValueType resultType() {
    return ValueType.STRING;
  }

  @Override
  public Kernel newKernel() {
    AtomicInteger batches = new AtomicInteger();
    return (batch, result) -> {
      if (batches.incrementAndGet() == 5 && TaskContext.get().attemptNumber() == 0) {
        FAILURES.incrementAndGet();
        throw new IllegalStateException("a passing fault");
      }
      result.show(batch.input(0));
    };
  }
}
