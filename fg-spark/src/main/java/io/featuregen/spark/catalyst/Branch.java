package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.toList;

import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The filters and projections that lead from one scan to the top of a plan. A union has several.
 */
final class Branch implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ArrayList<Step> steps = new ArrayList<>();

  /** A filter or a projection. Each task gets a function of its own from it. */
  interface Step extends Serializable {
    UnaryOperator<InputBatch> newFunction();
  }

  /** Adds a step after those added so far. */
  void add(Step step) {
    steps.add(step);
  }

  /** Passes each batch of a scan through each of the branches in turn. */
  static Iterator<InputBatch> applyAll(List<Branch> branches, Iterator<InputBatch> batches) {
    List<Function<InputBatch, InputBatch>> functions =
        branches.stream().map(Branch::newFunction).collect(toList());
    return PullIterator.flatMap(
        batches,
        batch -> PullIterator.map(functions.iterator(), function -> function.apply(batch)));
  }

  private Function<InputBatch, InputBatch> newFunction() {
    // Each branch gets a batch of its own over the same columns, on which rows can be marked as
    // malformed.
    Function<InputBatch, InputBatch> function = batch -> batch.withColumns(batch.columns());
    for (Step step : steps) {
      function = function.andThen(step.newFunction());
    }
    return function;
  }
}
