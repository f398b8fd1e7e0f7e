package io.featuregen.core.plugin;

import io.featuregen.core.column.Column;

/** The form in which a kernel receives an input, whatever the type of its column. */
public enum InputForm {
  /** Text values. A string is split at the separator, and numbers are written as text. */
  TEXTS,

  /** Text values, where a string stays whole. An array still gives one value for each element. */
  WHOLE_TEXTS,

  /** Doubles. A string is split at the separator and parsed. A NaN leaves the row empty. */
  NUMBERS,

  /**
   * Text keys with {@link Column#paired} values, from a map or from {@code k:v} text. The values
   * keep their type; a key without a value gets empty text.
   */
  ENTRIES,

  /** Values in the type of their column. A string is split at the separator. */
  VALUES
}
