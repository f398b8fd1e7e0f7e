package io.featuregen.core.exec;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.ReservedText;
import io.featuregen.core.stage.Stage;
import io.featuregen.core.stats.FeatureStats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan on one thread. It owns and reuses all buffers, so results are valid only until the
 * next {@link #run}. A feature that meets a bad value gives its default, and the caller decides
 * whether anything else happens.
 */
public final class Execution {
  private final RowRange range = new RowRange();
  private final Map<Feature, FeatureEvaluator> byFeature = new LinkedHashMap<>();
  private final ColumnPreparer preparer;
  private final FeatureEvaluator[] runs;
  private final FeatureEvaluator[] reported;
  private final @Nullable MergedText merged;
  private final List<EncodedVector> outputs;
  private final List<BadValue> badValues = new ArrayList<>();
  private int rowsThatFit = Integer.MAX_VALUE;
  private int computedRows;

  public Execution(Plan plan, Layout layout) {
    this(plan, layout, layout.reservedInColumns());
  }

  /** {@code reserved} is the text that the columns of the target cannot hold. */
  public Execution(Plan plan, Layout layout, List<ReservedText> reserved) {
    Graph graph = plan.graph();
    Set<Feature> written = new HashSet<>(graph.outputs());
    preparer = new ColumnPreparer(plan, range);
    for (Feature feature : graph.executionOrder()) {
      List<Stage> checks =
          written.contains(feature) && feature.postProcessing().binner() == null
              ? layout.reservedInFeatures(reserved).stream()
                  .map(rule -> rule.check(feature, layout))
                  .collect(toList())
              : emptyList();
      FeatureEvaluator run =
          new FeatureEvaluator(feature, plan.sourceType(feature), preparer, range, checks);
      byFeature.put(feature, run);
      if (feature.equals(graph.features().get(feature.name()))) {
        preparer.publish(feature.name(), run.result());
      }
    }
    runs = byFeature.values().toArray(new FeatureEvaluator[0]);
    reported = graph.reported().stream().map(byFeature::get).toArray(FeatureEvaluator[]::new);
    merged = layout.isMerged() ? new MergedText(results(graph.outputs())) : null;
    outputs = merged == null ? results(graph.outputsByName()) : singletonList(merged.result());
  }

  /**
   * Computes the rows from {@code from} up to {@code to}, or as many of them as fit in memory.
   *
   * @param position a number for row {@code from} that no other row has. It seeds {@code rnd()},
   *     and goes up by one for each further row.
   * @return how many rows were computed, at least one
   */
  public int run(ColumnLoader source, int from, int to, long position) {
    if (range.bytes < MemoryBudget.BATCH_BYTES / 4 && computedRows == rowsThatFit) {
      rowsThatFit *= 2;
    }
    while (true) {
      boolean usedDictionaries = !range.dictionaryOverflowed;
      range.begin(source, from, Math.min(to - from, rowsThatFit), position);
      try {
        compute();
        computedRows = range.rows;
        return computedRows;
      } catch (BufferFullException e) {
        if (range.rows == 1) {
          throw new FgException(
              "The merged features of one row are too large: it " + e.getMessage() + ".", e);
        }
        if (!usedDictionaries || !range.dictionaryOverflowed) {
          rowsThatFit = range.rows / 2;
        }
      }
    }
  }

  /**
   * Keeps only some rows in the last batch's outputs and counts: the rows that the first {@code
   * count} entries of {@code rows} name, in ascending order.
   */
  public void select(int[] rows, int count) {
    preparer.select(rows, count);
    range.select(rows, count);
  }

  /** Whether an output has the same value in all rows, since it reads only constant columns. */
  public boolean isConstant(EncodedVector output) {
    return output.encoding().equals(range.constant);
  }

  /** The columns of {@link Layout#columns}, in the same order. */
  public List<EncodedVector> outputs() {
    return outputs;
  }

  /** The result of any feature that runs, stubs included. */
  public ValueVector result(Feature feature) {
    return requireNonNull(byFeature.get(feature)).result().flatten(range.rows);
  }

  /** The bad values of the last batch by row, at most one for each row and feature. */
  public List<BadValue> badValues() {
    return badValues;
  }

  /**
   * Adds the last batch to the counts of each feature, by name. Bad values are not included.
   * Dictionary-encoded rows are added only when their dictionary changes, or at {@link
   * #finishRecording}.
   */
  public void record(Function<String, FeatureStats> stats) {
    for (FeatureEvaluator run : reported) {
      run.record(stats.apply(run.name()));
    }
    for (FeatureEvaluator run : reported) {
      Encoding encoding = run.result().encoding();
      if (!encoding.outlivesBatch() || encoding.weights.isFull()) {
        encoding.weights.settle();
      }
    }
  }

  /** Adds the dictionary-encoded rows that {@link #record} has deferred to the counts. */
  public void finishRecording() {
    for (FeatureEvaluator run : reported) {
      run.result().encoding().weights.settle();
    }
  }

  private void compute() {
    badValues.clear();
    for (FeatureEvaluator run : runs) {
      run.run(badValues);
    }
    badValues.sort(Comparator.comparingInt(BadValue::row));
    if (merged != null) {
      merged.merge(range.flat);
    }
  }

  private List<EncodedVector> results(List<Feature> features) {
    return features.stream()
        .map(feature -> requireNonNull(byFeature.get(feature)).result())
        .collect(toList());
  }
}
