package io.featuregen.spark.testing;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.OperatorFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** A plug-in that passes its input on, with a mishap in the fifth batch of each task. */
abstract class PassThrough implements OperatorFactory, Operator {
  abstract void mishap();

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
      result.show(batch.input(0));
    };
  }
}
