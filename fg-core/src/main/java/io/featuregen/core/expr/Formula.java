package io.featuregen.core.expr;

import static java.util.Collections.singletonList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A parsed formula. It is immutable; each thread takes its own {@link Evaluator}. */
public final class Formula {
  public static final int MAX_DEPTH = 200;
  public static final int MAX_LENGTH = 100_000;

  private final List<Operation> program;
  private final Set<String> used;

  Formula(List<Operation> program, Set<String> used) {
    this.program = program;
    this.used = used;
  }

  /**
   * Parses the formula under a key. An invalid formula is recorded as a config error and evaluates
   * to NaN.
   */
  public static Formula read(SpecReader spec, String key, String text, List<String> variables) {
    try {
      Formula formula = new FormulaParser(text, variables).parse();
      if (formula.calls("rnd")) {
        spec.assume(Assumption.RANDOM);
      }
      if (Stream.of("^", "rint", "sign", "min", "max", "atan2").anyMatch(formula::calls)) {
        spec.assume(Assumption.MUPARSER);
      }
      if (Stream.of("mod", "l2_norm", "squared_norm", "sphere_dist", "haversine")
          .anyMatch(formula::calls)) {
        spec.assume(Assumption.EXPRESSION_FUNCTIONS);
      }
      return formula;
    } catch (FgException e) {
      spec.reject(key, String.valueOf(e.getMessage()));
      return new Formula(singletonList(Operations.constant(Double.NaN)), Collections.emptySet());
    }
  }

  public boolean calls(String function) {
    return used.contains(function);
  }

  /**
   * Makes an evaluator for one thread.
   *
   * @param feature seeds {@code rnd()}
   * @param filler pads the shorter of two vectors
   */
  public Evaluator newEvaluator(String feature, double filler) {
    return new Evaluator(program, StdHash.mix(feature.hashCode()), filler);
  }
}
