package io.featuregen.spark.testing;

import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.Settings;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A plug-in that passes its input on, and runs a test's action once, when a task first needs it.
 */
public final class Hook extends PassThrough {
  public static final String FEATURE =
      "{feature_name: 'hooked', feature_type: 'custom_feature', operator_name: 'Hook', expression:"
          + " ['item:price'], value_dimension: 1}";

  private static final AtomicReference<Runnable> ACTION = new AtomicReference<>();

  public static void once(Runnable action) {
    ACTION.set(action);
  }

  @Override
  public Operator create(Settings settings) {
    return this;
  }

  @Override
  public Kernel newKernel() {
    Optional.ofNullable(ACTION.getAndSet(null)).ifPresent(Runnable::run);
    return super.newKernel();
  }
}
