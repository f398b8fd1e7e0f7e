package io.featuregen.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.BadValue;
import io.featuregen.core.exec.ColumnLoader;
import io.featuregen.core.exec.DictionaryIds;
import io.featuregen.core.exec.Execution;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.stats.FeatureStats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows that repeat a few entries, fed to the engine flat, in runs and as dictionaries. */
final class EncodedRows {
  private static final int ROWS = 120;

  private final Map<String, List<?>> entries;
  private final Map<String, int[]> ids = new HashMap<>();
  private final Map<String, List<?>> columns = new HashMap<>();
  private final Random random;

  EncodedRows(Map<String, List<?>> entries, Random random) {
    this.entries = entries;
    this.random = random;
    for (String name : new TreeSet<>(entries.keySet())) {
      int runLength = 1 + random.nextInt(12);
      int[] runs = random.ints(ROWS, 0, entries.get(name).size()).toArray();
      ids.put(name, IntStream.range(0, ROWS).map(row -> runs[row / runLength]).toArray());
      columns.put(name, Arrays.stream(ids.get(name)).mapToObj(entries.get(name)::get).toList());
    }
  }

  /** A single row is always computed flat, and so serves as the reference. */
  void assertAllFormsAgree(FgHandler handler) {
    Plan plan = new Plan(handler.graph(), new PlainRows(columns).schema());
    ColumnLoader flat = new PlainRows(columns).sourceFor(plan);
    List<Object> expected = outcome(plan, flat, 1);
    assertThat(outcome(plan, flat, 50)).isEqualTo(expected);
    assertThat(outcome(plan, withDictionaries(plan, flat), 17)).isEqualTo(expected);
  }

  /** Now and then a column has no dictionary for a batch, as where Parquet's has overflowed. */
  private ColumnLoader withDictionaries(Plan plan, ColumnLoader flat) {
    List<DictionaryIds> dictionaries = new ArrayList<>();
    for (SchemaField column : plan.columns()) {
      ValueVector dictionary = ValueVector.unbounded(column.type());
      new PlainRows(entries)
          .sourceFor(plan)
          .load(dictionaries.size(), 0, entries.get(column.name()).size(), dictionary);
      dictionaries.add(new DictionaryIds(dictionary, ids.get(column.name())));
    }
    return new ColumnLoader() {
      @Override
      public void load(int column, int from, int to, ValueVector into) {
        flat.load(column, from, to, into);
      }

      @Override
      public DictionaryIds dictionary(int column) {
        return random.nextInt(5) == 0 ? null : dictionaries.get(column);
      }
    };
  }

  /** The values, the bad values and the counts of the report. */
  private static List<Object> outcome(Plan plan, ColumnLoader source, int batchRows) {
    Execution execution = new Execution(plan, Layout.COLUMNS);
    Map<String, FeatureStats> stats = new TreeMap<>();
    List<Object> outcome = new ArrayList<>();
    for (int from = 0; from < ROWS; from += batchRows) {
      int rows = execution.run(source, from, Math.min(ROWS, from + batchRows), from);
      execution.record(name -> stats.computeIfAbsent(name, absent -> new FeatureStats()));
      for (int i = 0; i < rows; i++) {
        int row = i;
        outcome.add(
            execution.outputs().stream().map(output -> output.flatten(rows).plain(row)).toList());
        outcome.add(
            execution.badValues().stream()
                .filter(bad -> bad.row() == row)
                .map(BadValue::message)
                .toList());
      }
    }
    execution.finishRecording();
    stats.forEach(
        (name, counts) ->
            outcome.add(
                List.of(
                    name,
                    Stream.of(FeatureStats.Count.values()).map(counts::count).toList(),
                    Arrays.toString(counts.buckets()),
                    Arrays.toString(counts.lengths()),
                    counts.min(),
                    counts.max(),
                    (float) counts.mean(),
                    counts.isConstant(),
                    counts.distinctValues())));
    return outcome;
  }
}
