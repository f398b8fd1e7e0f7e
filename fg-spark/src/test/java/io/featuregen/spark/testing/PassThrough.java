package io.featuregen.spark.testing;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.OperatorFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** A plug-in that passes its input on, with a mishap in the fifth batch of each task. */
abstract class PassThrough implements OperatorFactory, Operator {
  void mishap() {}

  @Override
  public String name() {
    return getClass().getSimpleName();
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
      if (batches.incrementAndGet() == 5) {
        mishap();
      }
      Column input = batch.input(0);
      for (int row = 0; row < batch.rows(); row++) {
        IntStream.range(input.start(row), input.end(row))
            .forEach(i -> result.values().add(input.values(), i));
        result.endRow();
      }
    };
  }
}
