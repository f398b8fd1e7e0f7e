package io.featuregen.core.plan;

import static java.util.Collections.emptyList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How the features of a row are written. */
public enum Layout {
  /** One column for each feature, sorted by name. */
  COLUMNS,
  /** One string column that holds all features in config order. */
  MERGED,
  /** The same, for a line of a text file without quotes. */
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

  /** What keeps a graph from being written in this layout. */
  public List<String> problems(Graph graph) {
    return isMerged() ? new MergedLayout(this).problems(graph) : emptyList();
  }
}
