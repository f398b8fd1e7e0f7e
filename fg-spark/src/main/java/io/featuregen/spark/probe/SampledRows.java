package io.featuregen.spark.probe;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FirstRows;
import io.featuregen.spark.exec.SourceTable;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The first rows of an input, as values that Python can hold. */
public final class SampledRows {
  private SampledRows() {}

  /**
   * Returns the first rows, each as a map from the config's column names to cells. Malformed rows
   * are left out.
   */
  public static List<Map<String, @Nullable Object>> take(
      SourceTable source, FgHandler handler, int count) throws IOException {
    BoundJob bound = new BoundJob(source, handler).checked();
    FirstRows rows = new FirstRows(source, bound.neededColumns(), count);
    List<Map<String, @Nullable Object>> sample = new ArrayList<>();
    IntStream.range(0, rows.size())
        .filter(row -> !rows.malformed(row).isPresent())
        .forEach(
            row -> {
              Map<String, @Nullable Object> cells = new HashMap<>();
              bound
                  .plan()
                  .columnsByConfigName()
                  .forEach(
                      (name, column) -> cells.put(name, forPython(rows.get(row, column.name()))));
              sample.add(cells);
            });
    return sample;
  }

  /**
   * Converts a value to one that reaches Python through JSON. Python has no 32-bit float, and JSON
   * has no decimals and only text keys.
   */
  private static @Nullable Object forPython(@Nullable Object value) {
    if (value instanceof List) {
      return ((List<?>) value).stream().map(SampledRows::forPython).collect(toList());
    }
    if (value instanceof Map) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      ((Map<?, ?>) value)
          .forEach((key, element) -> map.put(NumberText.of(key), forPython(element)));
      return map;
    }
    if (value instanceof Float) {
      return ((Float) value).doubleValue();
    }
    return value instanceof BigDecimal || value instanceof UTF8String
        ? NumberText.of(value)
        : value;
  }
}
