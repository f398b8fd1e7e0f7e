package io.featuregen.spark.job;

import io.featuregen.core.FgOptions;

/** What a bad value leads to. */
public enum Policy {
  FAIL,
  DEFAULT,
  QUARANTINE;

  public static Policy of(FgOptions options) {
    return valueOf(options.onBadValue().name());
  }
}
