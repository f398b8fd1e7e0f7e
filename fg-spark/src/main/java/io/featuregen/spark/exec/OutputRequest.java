package io.featuregen.spark.exec;

import static java.util.Collections.emptyList;

import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.ReservedText;
import java.util.List;
import java.util.Optional;

/** What a job is to write besides the features, and what its target allows. */
public final class OutputRequest {
  final List<String> reserves;
  final Layout layout;
  Labels labels = Labels.NONE;
  List<String> partitionKeys = emptyList();
  List<ReservedText> reservedText = emptyList();
  Optional<String> groupColumn = Optional.empty();

  /** Creates a request. Each reserve is spelt {@code column} or {@code column as name}. */
  public OutputRequest(List<String> reserves, Layout layout) {
    this.reserves = reserves;
    this.layout = layout;
  }

  /**
   * Sets the labels. A label that the input has is written even if it is not listed as a reserve.
   */
  public OutputRequest withLabels(Labels newLabels) {
    labels = newLabels;
    return this;
  }

  /**
   * Sets the target's partition keys. A reserve that is such a key is left out, because the
   * partition supplies its value.
   */
  public OutputRequest partitionedBy(List<String> keys) {
    partitionKeys = keys;
    return this;
  }

  /** Names the text that the target cannot hold. */
  public OutputRequest avoiding(List<ReservedText> text) {
    reservedText = text;
    return this;
  }

  /** Names the column of {@code --shuffle-by}. */
  public OutputRequest groupedBy(Optional<String> column) {
    groupColumn = column;
    return this;
  }
}
