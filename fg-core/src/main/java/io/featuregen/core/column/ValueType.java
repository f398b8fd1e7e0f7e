package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;

/** The type of a single value. The constants are fg.json's {@code value_type} names. */
public enum ValueType {
  STRING("string"),
  INT32("int"),
  INT64("bigint"),
  FLOAT("float"),
  DOUBLE("double");

  private final String sql;

  ValueType(String sql) {
    this.sql = sql;
  }

  /** The type's name in Spark SQL and MaxCompute. */
  public String sql() {
    return sql;
  }

  public boolean isInteger() {
    return this == INT32 || this == INT64;
  }

  public boolean isFloating() {
    return this == FLOAT || this == DOUBLE;
  }

  /** Rounds to 32 bits if this is {@link #FLOAT}. */
  @Internal
  public double round(double value) {
    return this == FLOAT ? (double) (float) value : value;
  }
}
