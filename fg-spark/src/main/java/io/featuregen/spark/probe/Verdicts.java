package io.featuregen.spark.probe;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.spec.Assumption;
import io.featuregen.core.text.Messages;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Records whether pyfg's results confirm, refute or do not reach each of our assumptions. */
final class Verdicts {
  private enum Verdict {
    NOT_REACHED,
    CONFIRMED,
    REFUTED
  }

  private final Map<String, Verdict> verdicts = new LinkedHashMap<>();

  /** Notes a rule that the config rests on. */
  void expect(Enum<?> rule) {
    verdicts.putIfAbsent(describe(rule), Verdict.NOT_REACHED);
  }

  /**
   * Records whether a row that tested a rule agreed with pyfg. One row that disagrees outweighs any
   * number that agree.
   */
  void add(Enum<?> rule, boolean agrees) {
    verdicts.merge(
        describe(rule),
        agrees ? Verdict.CONFIRMED : Verdict.REFUTED,
        (old, next) -> old.compareTo(next) > 0 ? old : next);
  }

  /**
   * Returns a row with the verdict and the description of each rule, with the refuted rules first.
   */
  List<List<String>> table() {
    return verdicts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(rule -> asList(Messages.name(rule.getValue()).replace('_', ' '), rule.getKey()))
        .collect(toList());
  }

  private static String describe(Enum<?> rule) {
    return Messages.name(rule)
        + ": "
        + (rule instanceof Assumption ? ((Assumption) rule).rule() : ((ValueRule) rule).rule());
  }
}
