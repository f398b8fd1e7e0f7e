package io.featuregen.core.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.featuregen.core.FgHandler;
import io.featuregen.core.exec.Execution;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.testing.Fg;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  private static final String ROW = "a: 2, v: [1, 2, 3, 6], w: '2␝4␝6␝12', s: [1, 1], n: NaN";

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          1 + 2 * 3 - 4 / 8 => 6.5
          2 ^ 3 ^ 2 => 512
          -a ^ 2 => -4
          a ^ -1 => 0.5
          10 - 3 - 2 => 5
          1 < 2 == 1 => 1
          (a <= 2) + (a >= 3) + (a != 2) + (a > 1) => 2
          1 | 2 & 6 => 3
          0 && 1 || 1 => 1
          1 | 0 && 0 => 0
          a == 1 ? 10 : a == 2 ? 20 : 30 => 20
          _pi => 3.14159265
          _e => 2.71828183
          1.5e1 + .5 => 15.5
          sin(1) => 0.84147098
          cos(1) => 0.54030231
          tan(1) => 1.55740772
          asin(0.5) => 0.52359878
          acos(0.5) => 1.04719755
          atan(1) => 0.78539816
          sinh(1) => 1.17520119
          cosh(1) => 1.54308063
          tanh(1) => 0.76159416
          asinh(-1) => -0.88137359
          acosh(2) => 1.3169579
          atanh(0.5) => 0.54930614
          floor(log2(2 ^ 29)) => 29
          log2(10) => 3.32192809
          log10(1000) => 3
          log(10) + ln(10) => 4.60517019
          exp(2) => 7.3890561
          sqrt(16) => 4
          sign(-3) => -1
          abs(-3) => 3
          ceil(-1.5) => -1
          trunc(-1.7) => -1
          sigmoid(0) => 0.5
          rint(2.4) => 2
          rint(0.5) + 10 * rint(2.5) + 100 * rint(-1.5) => -69
          max(0, sqrt(-1)) + isnan(max(sqrt(-1), 0)) + isnan(min(sqrt(-1), 0)) + min(5, sqrt(-1)) => 7
          sign(sqrt(-1)) + 1 => 1
          atan2(1, 1) => 0.78539816
          round(-2.5) => -3
          isnan(n) + isnan(a) => 1
          roundp(3.14159, 2) => 3.14
          mod(7, 3) => 1
          sphere_dist(0, 0, 0, 1) => 111.19492664
          haversine(116.4, 39.9, 121.5, 31.2) => 1071.29
          min(3, a, 5) + max(3, a, 5) => 7
          sum(1, 2, 3) + avg(1, 2, 6) => 9
          len(v) => 4
          l2_norm(v) => 7.07106781
          squared_norm(v) => 50
          variance(v) => 3.5
          pop_variance(v) => 4.66666667
          std_dev(v) => 1.87082869
          pop_std_dev(v) => 2.1602469
          reduce_min(v) + reduce_max(v) => 7
          reduce_sum(v * a) => 24
          reduce_mean(v) => 3
          reduce_prod(v) => 36
          dot(v, w) => 100
          euclid_dist(v, w) => 7.07106781
          corr(v, w) => 1
          """)
  void evaluates(String formula, double expected) {
    String value = Fg.value(feature(formula, "value_dimension: 1"), ROW);
    assertThat(Double.parseDouble(value)).isCloseTo(expected, withinPercentage(0.001));
  }

  @Test
  void broadcastsScalarsAndFillsShortVectors() {
    Fg.expect(feature("v > a ? v : 0", "default_value: ''"), ROW, "[0, 0, 3, 6]");
    Fg.expect(feature("v + s", "fill_missing: 10"), ROW, "[2, 3, 13, 16]");
    Fg.expect(feature("v + s", "default_value: '-1'"), ROW, "[-1]");
    Fg.expect(feature("1", "default_value: '0.1'"), ROW.replace("a: 2", "a: null"), "[0.1]");
    Fg.expect(feature("1 / 0", "default_value: ''"), ROW, "[inf]");
  }

  @Test
  void computesInDoubleAndThenNarrows() {
    String hours =
        Fg.feature(
            "expr_feature",
            "expression: 'max((t - p) / 3600 , 0.0)', variables: ['user:t', 'item:p']");
    Fg.expect(hours, "t: 1700000036, p: 1700000000", "[0.01]");
  }

  @Test
  void randomNumbersDependOnFeatureAndPositionAlone() {
    FgHandler handler =
        Fg.handler(
            Fg.feature("expr_feature", "expression: 'rnd()', variables: ['user:a'], value_dim: 1"));
    PlainRows rows = new PlainRows(Map.of("a", List.of(1)));
    Plan plan = new Plan(handler.graph(), rows.schema());
    Execution execution = new Execution(plan, Layout.COLUMNS);
    execution.run(rows.sourceFor(plan), 0, 500, 0);
    List<Object> values =
        IntStream.range(0, 500).mapToObj(execution.outputs().get(0).flatten(500)::plain).toList();
    assertThat(values)
        .doesNotHaveDuplicates()
        .allMatch(value -> (Float) value >= 0 && (Float) value <= 1);
    execution.run(rows.sourceFor(plan), 0, 7, 300);
    assertThat(execution.outputs().get(0).flatten(7).plain(5)).isEqualTo(values.get(305));
  }

  @Test
  void showsWhereAFormulaIsWrong() {
    Fg.expect(
        feature("a + * 2", "value_dim: 1"), ROW, "!position 5 of 'a + >>>* 2': expected a number");
    Fg.expect(feature("sqr(a)", "value_dim: 1"), ROW, "!Did you mean 'sqrt'?");
    Fg.expect(feature("aa", "value_dim: 1"), ROW, "!unknown variable 'aa'");
    Fg.expect(feature("dot(v)", "value_dim: 1"), ROW, "!dot takes 2 argument(s), not 1");
  }

  private static String feature(String formula, String keys) {
    String variables =
        formula.contains("(n)") ? "'user:a', 'user:n'" : "'user:a', 'item:v', 'item:w', 'item:s'";
    return Fg.feature(
        "expr_feature",
        "expression: '"
            + formula
            + "', variables: ["
            + variables
            + "], value_type: 'double', "
            + keys);
  }
}
