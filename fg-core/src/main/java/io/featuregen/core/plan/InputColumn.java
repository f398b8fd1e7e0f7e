package io.featuregen.core.plan;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.VectorType;
import org.jspecify.annotations.Nullable;

/** A column of the input. */
public final class InputColumn {
  private final String name;
  private final String sqlType;
  private final @Nullable VectorType type;

  /** {@code type} is null for a column that no feature can read, such as a struct. */
  public InputColumn(String name, String sqlType, @Nullable VectorType type) {
    this.name = name;
    this.sqlType = sqlType;
    this.type = type;
  }

  public String name() {
    return name;
  }

  public String sqlType() {
    return sqlType;
  }

  boolean isReadable() {
    return type != null;
  }

  public VectorType type() {
    return requireNonNull(type, name);
  }
}
