package io.featuregen.spark.probe;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.exec.Execution;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.stats.FeatureStats.Count;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** featuregen's result for one test row. */
final class OurValue {
  final @Nullable Object value;

  /** The error that the row caused, or null if there was none. */
  final @Nullable String error;

  /** The assumptions that affected the result. */
  final Set<Assumption> assumptions = EnumSet.noneOf(Assumption.class);

  OurValue(Feature feature, Plan plan, Map<String, @Nullable Object> row) {
    if (!plan.problems().isEmpty()) {
      value = null;
      error = plan.problems().get(0);
      return;
    }
    TestRows rows = new TestRows();
    rows.add(row, null);
    Execution execution = new Execution(plan, Layout.COLUMNS);
    execution.run(new PlainRows(rows.columns()).sourceFor(plan), 0, 1, 0);
    value = execution.result(feature).plain(0);
    error = execution.badValues().isEmpty() ? null : execution.badValues().get(0).message();
    Map<String, FeatureStats> stats = new HashMap<>();
    execution.record(name -> stats.computeIfAbsent(name, absent -> new FeatureStats()));
    for (Feature part : plan.graph().executionOrder()) {
      if (error == null && (part.equals(feature) || part.isStub())) {
        FeatureStats counts = requireNonNull(stats.get(part.name()));
        plan.assumptions(part).stream()
            .filter(assumption -> tookPart(assumption, part, counts))
            .forEach(assumptions::add);
      }
    }
  }

  private static boolean tookPart(Assumption assumption, Feature feature, FeatureStats stats) {
    boolean missing = stats.count(Count.MISSING) > 0;
    boolean computed = stats.count(Count.MISSING) < stats.count(Count.ELEMENTS);
    switch (assumption) {
      case DEFAULT_PREFIX:
      case DEFAULT_REPEATED:
      case EMPTY_SEQUENCE_DEFAULT:
        return missing;
      case UNKNOWN_WORD:
        return stats.count(Count.UNKNOWN_WORDS) > 0;
      case VALUE_MAP_MISS:
        return stats.count(Count.HITS) < stats.count(Count.KEYS);
      case SHARED_RULES:
        return stats.count(Count.OUT_OF_RANGE) > 0
            || (computed && feature.postProcessing().hasNormalizer())
            || (missing && feature.postProcessing().defaultValue().isEmpty());
      default:
        return computed;
    }
  }
}
