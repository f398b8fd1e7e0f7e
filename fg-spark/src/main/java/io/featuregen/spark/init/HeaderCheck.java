package io.featuregen.spark.init;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.NumberParser;
import io.featuregen.spark.exec.FirstRows;
import io.featuregen.spark.exec.SourceTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices a CSV file whose first line is data, which would otherwise be lost and give the columns
 * their names.
 */
public final class HeaderCheck {
  private static final int ROWS = 200;

  private HeaderCheck() {}

  /**
   * Whether the first row of a table that was read without a header looks like the rows after it.
   */
  public static boolean startsWithData(SourceTable headless) throws IOException {
    List<String> columns =
        Stream.of(headless.schema().fieldNames())
            .filter(name -> new ColumnName(name).isAnonymous())
            .collect(toList());
    FirstRows rows = new FirstRows(headless, columns, ROWS);
    int[] good =
        IntStream.range(0, rows.size()).filter(row -> !rows.malformed(row).isPresent()).toArray();
    if (good.length < 2
        || good[0] != 0
        || isNumbering(
            columns.stream().map(column -> textOf(rows.get(0, column))).collect(toList()))) {
      return false;
    }
    int alike = 0;
    int unlike = 0;
    for (String column : columns) {
      String first = textOf(rows.get(0, column));
      List<String> rest =
          Arrays.stream(good)
              .skip(1)
              .mapToObj(row -> textOf(rows.get(row, column)))
              .filter(text -> !text.isEmpty())
              .collect(toList());
      alike += resembles(first, rest) ? 1 : 0;
      unlike +=
          !first.isEmpty()
                  && !isNumber(first)
                  && rest.stream().filter(HeaderCheck::isNumber).count() > 0.9 * rest.size()
              ? 1
              : 0;
    }
    return unlike == 0 && 3 * alike >= columns.size() && alike > 0;
  }

  private static boolean resembles(String cell, List<String> others) {
    return others.contains(cell)
        || (cell.matches(".*\\d.*")
            && 5 * others.stream().filter(text -> shapeOf(text).equals(shapeOf(cell))).count()
                > others.size());
  }

  /**
   * Returns whether the cells are 0, 1, 2 and so on, which is the header that pandas writes for
   * columns without names.
   */
  private static boolean isNumbering(List<String> cells) {
    List<String> named = cells.stream().filter(cell -> !cell.isEmpty()).collect(toList());
    return named.size() > 2
        && IntStream.range(0, named.size()).allMatch(i -> named.get(i).equals(String.valueOf(i)));
  }

  private static String shapeOf(String text) {
    return isNumber(text) ? "0" : text.replaceAll("\\p{XDigit}{6,}", "x").replaceAll("\\d+", "0");
  }

  private static boolean isNumber(String text) {
    return NumberParser.parseOrNull(text) != null;
  }

  private static String textOf(@Nullable Object cell) {
    return cell == null ? "" : cell.toString();
  }
}
