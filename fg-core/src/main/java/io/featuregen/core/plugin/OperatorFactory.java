package io.featuregen.core.plugin;

/** Makes the operator of each {@code custom_feature} that names it. */
public interface OperatorFactory {
  /** The {@code operator_name} that selects this factory. */
  String name();

  /**
   * Reads a feature's settings. This runs on the driver and once more on each executor. An
   * exception thrown here becomes a config error.
   */
  Operator create(Settings settings);
}
