package io.featuregen.core.stage;

import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Messages;
import org.jspecify.annotations.Nullable;

/** The ways to reduce several numbers to one. */
public enum Combiner {
  SUM,
  MEAN,
  AVG,
  MIN,
  MAX,
  COUNT;

  /** A feature's combiner: sum if the key is absent, and null if it is empty. */
  public static @Nullable Combiner read(SpecReader spec) {
    String name = spec.string("combiner", "sum");
    if (name.equals("gap_min") || name.equals("gap_max")) {
      spec.reject(
          "combiner", "is " + Messages.quote(name) + ", whose meaning in pyfg is not public");
      return SUM;
    }
    return name.isEmpty() ? null : spec.choice("combiner", SUM);
  }

  double join(double left, double right) {
    if (this == MIN) {
      return Math.min(left, right);
    }
    return this == MAX ? Math.max(left, right) : left + right;
  }

  /**
   * Combines two integers. A sum may overflow, which the caller detects by comparing it with the
   * sum in doubles.
   */
  long join(long left, long right) {
    if (this == MIN) {
      return Math.min(left, right);
    }
    return this == MAX ? Math.max(left, right) : left + right;
  }

  int divisor(int count) {
    return this == MEAN || this == AVG ? Math.max(1, count) : 1;
  }
}
