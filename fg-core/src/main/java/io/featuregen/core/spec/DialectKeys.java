package io.featuregen.core.spec;

/**
 * Settings of operators that no fg.json spells, and that a dialect sets to restate its own rules.
 * Each name holds a space, and so cannot be taken for a key of a config.
 */
public final class DialectKeys {
  /** An id feature cuts the fraction off a float. */
  public static final String CUT_FRACTION = "cut fraction";

  /** What stands between a weighted id and its weight. */
  public static final String WEIGHT_DELIMITER = "weight delimiter";

  /** What stands between the entries of a lookup's map, besides U+001D. */
  public static final String ENTRY_SEPARATOR = "entry separator";

  /** An overlap feature gives ids and words, not numbers. The value joins the words. */
  public static final String WORD_JOINER = "word joiner";

  /** A rule of ours that the dialect rests on, by the name of its {@link Assumption}. */
  public static final String ASSUMPTION = "dialect assumption";

  private DialectKeys() {}
}
