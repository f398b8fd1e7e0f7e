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

  /** Each reserve is written {@code column} or {@code column as name}. */
  public OutputRequest(List<String> reserves, Layout layout) {
    this.reserves = reserves;
    this.layout = layout;
  }

  /** Labels that the input has are written even if the reserves lack them. */
  public OutputRequest withLabels(Labels newLabels) {
    labels = newLabels;
    return this;
  }

  /**
   * A reserve that is a key of the target's partition is left out, because the partition supplies
   * it.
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
