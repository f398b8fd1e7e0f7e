package io.featuregen.core.plan;

import io.featuregen.core.column.VectorType;

/**
 * What is assumed of a column whose cells do not settle its type. Such a column is held as text,
 * which loses no digit, and features may still treat it as a column of numbers.
 */
public enum TypeGuess {
  /** The type is declared, or all cells have it. */
  NONE(false, ""),
  /** All cells are numbers, but no one numeric type holds them all. */
  MIXED_NUMBERS(true, ""),
  NO_VALUES(false, "has no values, and is taken for text"),
  EMPTY_LISTS(true, "has only empty lists, and is taken for lists of numbers"),
  MOSTLY_NUMBERS(true, "holds both numbers and strings, and is taken for numbers"),
  MOSTLY_TEXT(false, "holds both numbers and strings, and is taken for text"),
  READ_AS_TEXT(false, "holds both numbers and strings, and is taken for text");

  private final boolean numbers;
  private final String description;

  TypeGuess(boolean numbers, String description) {
    this.numbers = numbers;
    this.description = description;
  }

  /**
   * The guess for a column that is held as text.
   *
   * @param numbers how many of the column's single values are numbers or booleans
   * @param texts how many are strings that are not empty
   * @param emptyTexts how many are empty strings
   */
  public static TypeGuess of(
      ColumnUses.Use use, VectorType shape, long numbers, long texts, long emptyTexts) {
    if (numbers == 0) {
      return texts + emptyTexts > 0 ? NONE : withoutValues(use, shape);
    }
    if (texts + emptyTexts == 0) {
      return MIXED_NUMBERS;
    }
    return use.isText(shape) ? READ_AS_TEXT : numbers >= texts ? MOSTLY_NUMBERS : MOSTLY_TEXT;
  }

  private static TypeGuess withoutValues(ColumnUses.Use use, VectorType shape) {
    return shape.isStepped() && !use.isText(shape) ? EMPTY_LISTS : NO_VALUES;
  }

  /** Whether features follow pyfg's rules for a column of numbers. */
  public boolean holdsNumbers() {
    return numbers;
  }

  /** Completes a sentence that starts with the column's name. */
  String description() {
    return description;
  }
}
