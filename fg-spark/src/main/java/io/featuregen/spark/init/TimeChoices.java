package io.featuregen.spark.init;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.spark.option.Options;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.spark.sql.types.StringType;

/**
 * Recognizes points in time. They become reserves, since a model never meets the same time again,
 * and their hour and weekday are offered as features.
 */
final class TimeChoices {
  /** The seconds from 1970 to the years 1990 and 2040. */
  private static final double EARLIEST = 631_152_000;

  private static final double LATEST = 2_208_988_800.0;

  private static final String MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
  private static final String DATE =
      "(?i)([a-z]{3,9},? )?(\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}|\\d\\d?[-"
          + " ]"
          + MONTH
          + ",?[- ]\\d{4}|("
          + MONTH
          + "|\\d\\d) \\d\\d?,? \\d{4})(,?[ T]\\d\\d?:\\d\\d.*)?";

  /** Matches a day as in 20260101, or a day with its hour as in 2026010123 or 26010123. */
  private static final String DIGITS =
      "((19|20)\\d\\d|\\d\\d(?=\\d{6}$))(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])([01]\\d|2[0-3])?";

  private TimeChoices() {}

  /**
   * Makes a column of single values a reserve if the values are points in time. Returns nothing
   * otherwise.
   */
  static Optional<ColumnChoice> of(ColumnSample column, Tokens values) {
    ColumnChoice choice =
        new ColumnChoice(column.name, ColumnChoice.RESERVE, "it holds points in time");
    if (column.type.typeName().matches("date|timestamp.*") || values.match(DATE, 0.95)) {
      choice.offer =
          "To use the hour and weekday of "
              + column.name.plain
              + ", "
              + column.sqlAdvice(
                  "hour(" + column.quoted() + ") and weekday(" + column.quoted() + ")")
              + (column.type instanceof StringType ? ", after to_timestamp with its format." : ".");
      return Optional.of(choice);
    }
    if (column.name.isTime() && values.match(DIGITS, 1)) {
      boolean hasHour = !values.match("(19|20)\\d\\d(0[1-9]|1[0-2])\\d\\d", 1);
      choice.offer =
          hasHour
              ? "To use the hour of "
                  + column.name.plain
                  + ", add:"
                  + formula(column.name, "hour", "mod(x, 100)", 24)
              : "";
      return Optional.of(choice);
    }
    return LongStream.of(1, 1000, 1_000_000, 1_000_000_000)
        .filter(perSecond -> isEpochTime(column.name, values, perSecond))
        .boxed()
        .findFirst()
        .map(
            perSecond -> {
              if (!column.name.isTime()) {
                choice.reason = "unsure: its numbers look like points in time";
              }
              // The first day of 1970 was a Thursday.
              choice.offer =
                  "To use the hour and weekday of "
                      + column.name.plain
                      + ", in UTC and from Monday, add:"
                      + formula(
                          column.name, "hour", "mod(floor(x / " + 3600 * perSecond + "), 24)", 24)
                      + formula(
                          column.name,
                          "weekday",
                          "mod(floor(x / " + 86_400 * perSecond + ") + 3, 7)",
                          7);
              return choice;
            });
  }

  private static boolean isEpochTime(ColumnName name, Tokens values, long perSecond) {
    return values.areNumbers()
        && !name.isId()
        && values.numbers.getMax() / perSecond < LATEST
        && values.numbers.getMax() / perSecond > EARLIEST
        && (name.isTime() || values.numbers.getMin() / perSecond > EARLIEST);
  }

  /**
   * Returns the text of a suggested {@code expr_feature} for the hour or the weekday. A float could
   * not hold the seconds, so the formula is computed as a double.
   */
  private static String formula(ColumnName name, String part, String expression, int buckets) {
    if (!name.column.matches("[A-Za-z_]\\w*")) {
      return "\n  the formula "
          + expression
          + " for the "
          + part
          + ", after renaming the column to x with "
          + Options.SQL;
    }
    ObjectNode feature =
        ColumnChoice.keys(name.plain + "_" + part, "expr_feature")
            .put("expression", expression.replace("x", name.column));
    feature.putArray("variables").add(name.input());
    feature
        .put("value_type", "double")
        .put("value_dimension", 1)
        .putObject("fit")
        .put("boundaries", buckets);
    return "\n  " + feature;
  }
}
