package io.featuregen.spark.report;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.Messages;
import java.util.List;
import java.util.stream.IntStream;

/** Lays out rows of cells for a terminal. */
public final class TextTable {
  private static final int MAX_PADDING = 48;

  private TextTable() {}

  /** Indented lines whose columns line up. */
  public static List<String> of(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    rows.forEach(
        row ->
            IntStream.range(0, row.size())
                .forEach(
                    i ->
                        widths[i] =
                            Math.max(widths[i], Math.min(MAX_PADDING, row.get(i).length()))));
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(
                        i ->
                            String.format(
                                "  %-" + Math.max(1, widths[i]) + "s",
                                Messages.visible(row.get(i))))
                    .collect(joining())
                    .replaceAll(" +$", ""))
        .collect(toList());
  }
}
