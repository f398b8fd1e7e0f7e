package io.featuregen.core.spec;

import static java.util.Collections.emptyList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.text.Delimiter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where an input may be found: a whole column, or one field of a column of {@code name:value}
 * pairs.
 */
public final class InputLocation {
  private final String column;
  private final String field;
  private final @Nullable Delimiter betweenFields;
  private final @Nullable Delimiter betweenSteps;
  private final List<String> companions;

  /** Says where the inputs of a feature may be found. */
  public interface Finder {
    /**
     * Returns the possible locations of an input, in order of preference. {@code column} is the
     * column that the input's name implies.
     */
    List<InputLocation> find(InputRef ref, String column, boolean perStep);
  }

  private InputLocation(
      String column,
      String field,
      @Nullable Delimiter betweenFields,
      @Nullable Delimiter betweenSteps,
      List<String> companions) {
    this.column = column;
    this.field = field;
    this.betweenFields = betweenFields;
    this.betweenSteps = betweenSteps;
    this.companions = companions;
  }

  public static InputLocation whole(String column) {
    return new InputLocation(column, "", null, null, emptyList());
  }

  /**
   * Returns the location of one field of a column. The location is used only if the input table
   * also has all the {@code companions} columns.
   */
  public static InputLocation field(
      String column, String field, Delimiter betweenFields, List<String> companions) {
    return new InputLocation(column, field, betweenFields, null, companions);
  }

  /** A field of each step of a column. */
  public static InputLocation stepField(
      String column, String field, Delimiter betweenFields, Delimiter betweenSteps) {
    return new InputLocation(column, field, betweenFields, betweenSteps, emptyList());
  }

  public String column() {
    return column;
  }

  public List<String> companions() {
    return companions;
  }

  public boolean isWhole() {
    return betweenFields == null;
  }

  public String field() {
    return field;
  }

  public Delimiter betweenFields() {
    return requireNonNull(betweenFields, "a whole column");
  }

  public @Nullable Delimiter betweenSteps() {
    return betweenSteps;
  }
}
