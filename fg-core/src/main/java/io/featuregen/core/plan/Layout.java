package io.featuregen.core.plan;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How the features of a row are written. */
public enum Layout {
  /** One column for each feature, sorted by name. */
  COLUMNS,
  /** One string column that holds all features in config order. */
  MERGED,
  /**
   * One string column that holds all features in config order, for a line of a text file without
   * quotes.
   */
  MERGED_LINE;

  public boolean isMerged() {
    return this != COLUMNS;
  }

  /** The output columns by name, in order. */
  public Map<String, VectorType> columns(Graph graph) {
    Map<String, VectorType> columns = new LinkedHashMap<>();
    if (isMerged()) {
      columns.put("features", VectorType.scalar(ValueType.STRING));
    } else {
      graph.outputsByName().forEach(feature -> columns.put(feature.name(), feature.type()));
    }
    return columns;
  }

  /**
   * The text that no output column may hold in this layout, including the {@code reserves} columns.
   */
  public List<ReservedText> reservedInColumns() {
    return this == MERGED_LINE ? singletonList(MergedLayout.IN_LINE) : emptyList();
  }

  /**
   * Returns the text that a feature's values must not hold: the separators of merged output, if
   * this layout is merged, and everything in {@code inColumns}.
   */
  public List<ReservedText> reservedInFeatures(List<ReservedText> inColumns) {
    return Stream.concat(
            isMerged() ? Stream.of(MergedLayout.IN_FEATURES) : Stream.empty(), inColumns.stream())
        .collect(toList());
  }
}
