package io.featuregen.spark.exec;

import static java.util.Collections.unmodifiableSet;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.plan.ColumnUses;
import io.featuregen.core.plan.ResolvedInput;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.InputLocation;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The columns that a job is going to ask for. They help a text source to find its header and its
 * types.
 */
public final class ExpectedColumns implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TreeSet<String> all = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  private final TreeSet<String> numbers = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final TreeSet<String> ids = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  private ColumnUses uses = ColumnUses.NONE;
  private boolean forComparison;

  /** Expects columns that no feature reads. */
  public ExpectedColumns(Collection<String> columns) {
    all.addAll(columns);
  }

  /**
   * Expects the key columns of a table that is compared with another table. The cells of such a
   * table must keep their own types.
   */
  public static ExpectedColumns forComparison(Collection<String> key) {
    ExpectedColumns expected = new ExpectedColumns(key);
    expected.forComparison = true;
    return expected;
  }

  public static ExpectedColumns of(FgHandler handler, List<String> reserves) {
    ExpectedColumns expected =
        new ExpectedColumns(
            reserves.stream()
                .map(text -> Reserve.parse(text).column())
                .filter(name -> !name.isEmpty() && !name.equals(Reserve.ALL))
                .collect(toList()));
    handler
        .graph()
        .executionOrder()
        .forEach(
            feature ->
                feature.inputs().stream()
                    .filter(input -> input.side().isColumn())
                    .forEach(expected::add));
    expected.uses = new ColumnUses(handler.graph().executionOrder());
    return expected;
  }

  public Set<String> all() {
    return unmodifiableSet(all);
  }

  public boolean isReadByFeatures(String column) {
    return useOf(column) != ColumnUses.Use.NONE;
  }

  public ColumnUses.Use useOf(String column) {
    return uses.of(column);
  }

  public boolean isForComparison() {
    return forComparison;
  }

  /**
   * Returns whether a feature reads numbers from a column, with a separator other than the comma.
   */
  public boolean isReadAsNumber(String column) {
    return numbers.contains(column);
  }

  /** Returns whether a feature takes a column's text exactly as it is written. */
  public boolean isReadAsId(String column) {
    return ids.contains(column);
  }

  private void add(ResolvedInput source) {
    InputForm form = source.input().form();
    boolean numeric =
        source.input().takesNumbers() && !source.input().separator().toString().equals(",");
    for (InputLocation location : source.locations()) {
      all.add(location.column());

      if (location.isWhole() && (numeric || form == InputForm.TEXTS)) {
        (numeric ? numbers : ids).add(location.column());
      }
    }
  }
}
