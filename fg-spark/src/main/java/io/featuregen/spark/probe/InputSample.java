package io.featuregen.spark.probe;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.catalyst.Plain;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.job.Marks;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The first rows of an input, as values that Python can hold. */
public final class InputSample {
  private InputSample() {}

  /** The rows, by the names that the config gives their columns. Malformed ones are left out. */
  public static List<Map<String, @Nullable Object>> take(
      Dataset<Row> samples, Binding binding, int rows) {
    Dataset<Row> needed = Frames.select(samples, binding.neededColumns());
    StructType schema = needed.schema();
    int mark = asList(schema.fieldNames()).indexOf(Marks.MALFORMED);
    List<Map<String, @Nullable Object>> sample = new ArrayList<>();
    for (InternalRow row : Frames.rows(needed).map(InternalRow::copy).take(rows)) {
      if (mark < 0 || row.isNullAt(mark)) {
        Map<String, @Nullable Object> cells = new HashMap<>();
        binding
            .plan()
            .columnsByConfigName()
            .forEach(
                (name, column) ->
                    cells.put(
                        name,
                        forPython(
                            Plain.of(
                                row,
                                schema.fieldIndex(column.name()),
                                schema.apply(column.name()).dataType()))));
        sample.add(cells);
      }
    }
    return sample;
  }

  /** Python has no 32-bit float, and JSON no decimal and no key that is not text. */
  private static @Nullable Object forPython(@Nullable Object value) {
    if (value instanceof List) {
      return ((List<?>) value).stream().map(InputSample::forPython).collect(toList());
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
    return value instanceof BigDecimal ? NumberText.of(value) : value;
  }
}
