package io.featuregen.core.spec;

/**
 * Internal operator settings that never appear in an fg.json. A dialect sets them to express its
 * own rules. Each name holds a space, so it cannot be mistaken for a config key.
 */
public final class DialectKeys {
  /** Makes an id feature drop the fraction of a float. */
  public static final String CUT_FRACTION = "cut fraction";

  /** The delimiter between a weighted id and its weight. */
  public static final String WEIGHT_DELIMITER = "weight delimiter";

  /** The separator between the entries of a lookup's map, besides U+001D. */
  public static final String ENTRY_SEPARATOR = "entry separator";

  /**
   * Makes an overlap feature give ids and words instead of numbers. The setting's value is the text
   * that joins the words.
   */
  public static final String WORD_JOINER = "word joiner";

  /** The name of the {@link Assumption} that the dialect rests on. */
  public static final String ASSUMPTION = "dialect assumption";

  private DialectKeys() {}
}
