package io.featuregen.spark.job;

import java.util.Arrays;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns by which featuregen marks rows, rather than holding data in them. */
public final class Marks {
  /** In rejected rows: why. */
  public static final String REASON = "_fg_reason";

  /** From a text source: what is wrong with the line, or null. */
  public static final String MALFORMED = "_fg_malformed";

  /** From a text source: the line as it was written. */
  public static final String LINE = "_fg_line";

  private Marks() {}

  public static boolean isMark(String column) {
    return column.equals(REASON) || column.equals(MALFORMED) || column.equals(LINE);
  }

  /** The schema without marks. */
  public static StructType data(StructType schema) {
    return new StructType(
        Arrays.stream(schema.fields())
            .filter(field -> !isMark(field.name()))
            .toArray(StructField[]::new));
  }
}
