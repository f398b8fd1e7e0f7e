package io.featuregen.spark.option;

/** How a CSV file writes a quote within a quoted cell. */
public enum Quoting {
  /** Twice, as in RFC 4180. */
  DOUBLE,
  /** After a backslash, as Spark does. */
  BACKSLASH,
  /** The file quotes nothing, so a quote is an ordinary character. */
  NONE
}
