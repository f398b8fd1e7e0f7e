package io.featuregen.core.plan;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.VectorType;
import org.jspecify.annotations.Nullable;

/** The name and type of one column of the input table. */
public final class SchemaField {
  private final String name;
  private final String sqlType;
  private final @Nullable VectorType type;
  private final TypeGuess guess;
  private final @Nullable SqlType declared;

  /** {@code type} is null for a column that no feature can read, such as a struct. */
  public SchemaField(String name, String sqlType, @Nullable VectorType type, TypeGuess guess) {
    this(name, sqlType, type, guess, null);
  }

  /** A column whose type is known. */
  public SchemaField(String name, VectorType type) {
    this(name, type.sql(), type, TypeGuess.NONE);
  }

  private SchemaField(
      String name,
      String sqlType,
      @Nullable VectorType type,
      TypeGuess guess,
      @Nullable SqlType declared) {
    this.name = name;
    this.sqlType = sqlType;
    this.type = type;
    this.guess = guess;
    this.declared = declared;
  }

  /** This column, with each cell converted to a declared type after it is loaded. */
  public SchemaField convertedTo(SqlType newType) {
    if (type == null || sqlType.equals(newType.toString())) {
      return new SchemaField(name, sqlType, type, TypeGuess.NONE);
    }
    return new SchemaField(name, newType.toString(), type, TypeGuess.NONE, newType);
  }

  public String name() {
    return name;
  }

  public String sqlType() {
    return sqlType;
  }

  public TypeGuess guess() {
    return guess;
  }

  boolean isReadable() {
    return type != null;
  }

  /** The type in which features read the column. */
  public VectorType type() {
    return declared != null ? declared.vectorType() : loadedType();
  }

  /** The type in which a loader gives the column. */
  public VectorType loadedType() {
    return requireNonNull(type, name);
  }

  /** The type to which the loaded cells are converted, or null if they are taken as they are. */
  public @Nullable SqlType conversion() {
    return declared;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SchemaField
        && name.equals(((SchemaField) other).name)
        && sqlType.equals(((SchemaField) other).sqlType)
        && guess == ((SchemaField) other).guess;
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + sqlType.hashCode();
  }
}
