package io.featuregen.core.stage;

import io.featuregen.core.config.Entry;
import io.featuregen.core.text.Names;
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
  public static @Nullable Combiner read(Entry entry) {
    String name = entry.string("combiner", "sum");
    if (name.equals("gap_min") || name.equals("gap_max")) {
      entry.reject("combiner", "is " + Names.quote(name) + ", whose meaning in pyfg is not public");
      return SUM;
    }
    return name.isEmpty() ? null : entry.choice("combiner", SUM);
  }

  double join(double left, double right) {
    if (this == MIN) {
      return Math.min(left, right);
    }
    return this == MAX ? Math.max(left, right) : left + right;
  }

  /** Joins integers; the caller tells overflow from the result in doubles. */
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
