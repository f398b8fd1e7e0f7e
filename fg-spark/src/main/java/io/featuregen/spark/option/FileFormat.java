package io.featuregen.spark.option;

import java.util.Locale;

/** The formats of input and output files. */
public enum FileFormat {
  PARQUET,
  ORC,
  CSV,
  JSONL;

  static FileFormat named(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    return upper.equals("TSV") ? CSV : upper.equals("JSON") ? JSONL : valueOf(upper);
  }
}
