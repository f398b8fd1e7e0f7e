package io.featuregen.core.plan;

import io.featuregen.core.text.Delimiter;

/** The characters that separate the parts of merged output, as EasyRec's RTP inputs read it. */
public final class MergedLayout {
  public static final char BETWEEN_FEATURES = '\u0002';
  public static final char BETWEEN_VALUES = Delimiter.BETWEEN_VALUES;
  public static final char WITHIN_STEP = '\u0004';
  public static final char BEFORE_WEIGHT = '\u0005';
  public static final char BETWEEN_COLUMNS = ';';

  /** The separators that a feature's text must not hold if it is merged with other features. */
  public static final ReservedText IN_FEATURES =
      new ReservedText(
          "" + BETWEEN_FEATURES + BETWEEN_VALUES + WITHIN_STEP + BEFORE_WEIGHT,
          "",
          null,
          "holds one of U+0002 to U+0005, which separate merged output");

  /** The characters that no column may hold if it is written to a line of merged text. */
  public static final ReservedText IN_LINE =
      new ReservedText(
          BETWEEN_COLUMNS + "\n\r",
          "",
          null,
          "holds a semicolon or a line break, which EasyRec's RTPInput cannot read");

  private MergedLayout() {}
}
