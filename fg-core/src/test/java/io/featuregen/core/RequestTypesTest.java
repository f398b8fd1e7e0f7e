package io.featuregen.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.testing.Fg;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The types of a request's columns, guessed and declared. */
class RequestTypesTest {
  private static final String Z_SCORE =
      "expression: 'item:price', normalizer: 'method=zscore,mean=0.1,standard_deviation=0.3',"
          + " boundaries: [-1, 1]";
  private static final FgOptions LENIENT =
      FgOptions.defaults().withOnBadValue(FgOptions.OnBadValue.DEFAULT);

  @Test
  void numbersOfMixedClassesAreNumbers() {
    FgHandler handler = Fg.handler(Fg.feature("raw_feature", Z_SCORE));
    for (Object five :
        List.of(
            5.0,
            5.0f,
            5,
            5L,
            (short) 5,
            BigDecimal.valueOf(5),
            BigInteger.TEN.pow(30),
            Long.MAX_VALUE)) {
      FgResult result = handler.process(prices(0.4, null, five));
      assertThat(result.lists().get("f")).as("%s", five.getClass()).containsExactly(2L, 1L, 2L);
      assertThat(result.warnings()).isEmpty();
    }
  }

  @Test
  void floatKeepsItsValueAndItsDigitsBesideDouble() {
    FgHandler wide =
        Fg.handler(Fg.feature("raw_feature", "expression: 'item:price', value_type: 'double'"));
    assertThat(wide.process(prices(0.78f, 0.78)).lists().get("f"))
        .containsExactly((double) 0.78f, 0.78);
    FgHandler id = Fg.handler(Fg.feature("id_feature", "expression: 'item:price', value_dim: 1"));
    assertThat(id.process(prices(0.78f, 0.78)).lists().get("f")).containsExactly("0.78", "0.78");
  }

  @Test
  void strayTextAmongNumbersIsABadValueOfItsOwnRow() {
    FgResult result =
        Fg.handler(Fg.feature("raw_feature", Z_SCORE), LENIENT)
            .process(prices(0.4, null, 5, "n.a.", "", "0.4"));
    assertThat(result.lists().get("f")).containsExactly(2L, 1L, 2L, 1L, 1L, 2L);
    assertThat(result.badValues())
        .extracting(FgResult.BadValue::row, FgResult.BadValue::feature, FgResult.BadValue::message)
        .containsExactly(
            tuple(3, "f", "Feature 'f': bad value in column 'price': 'n.a.' is not a number."));
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("'price'", "taken for numbers", "withInputTypes");
  }

  @Test
  void emptyHistoryIsTheSameAloneAndBesideAFullOne() {
    FgHandler handler = Fg.handler(Fg.feature("sequence_raw_feature", Z_SCORE));
    Object beside = handler.process(prices(List.of(), List.of(0.4))).lists().get("f").get(0);
    assertThat(beside).isEqualTo(List.of(1L));
    assertThat(handler.process(prices(List.of())).lists().get("f")).containsExactly(beside);
    assertThat(handler.process(prices((Object) new double[0])).lists().get("f"))
        .containsExactly(beside);
    FgHandler typed = handler.withInputTypes(Map.of("price", "ARRAY< double >"));
    assertThat(typed.process(prices((Object) null)).lists().get("f")).containsExactly(beside);
  }

  @Test
  void declaredTypeEndsAllGuessing() {
    FgHandler handler = Fg.handler(Fg.feature("raw_feature", Z_SCORE));
    FgResult guessed = handler.process(prices((Object) null));
    assertThat(guessed.lists().get("f")).containsOnlyNulls();
    assertThat(guessed.warnings()).singleElement().asString().contains("has no values");
    FgHandler numbers = handler.withInputTypes(Map.of("price", "double"));
    assertThat(numbers.process(prices((Object) null)).lists().get("f")).containsExactly(1L);
    assertThat(numbers.process(prices("0.4", " ", "5")).lists().get("f"))
        .containsExactly(2L, 1L, 2L);
    FgResult texts =
        handler.withInputTypes(Map.of("PRICE", "string")).process(prices(0.4, null, 5));
    assertThat(texts.lists().get("f")).containsExactly(1L, null, 2L);
    assertThat(texts.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bigint            | 7.0              | [7]
          bigint            | " 7"             | [7]
          bigint            | 7.5              | !7.5
          tinyint           | 128              | !128
          boolean           | "true"           | [1]
          boolean           | 2                | !2
          float             | 0.1234567891     | [0.12345679]
          float             | 16777217         | !16777217
          float             | 1e300            | !1.0E300
          double            | "x"              | !x
          decimal(5,2)      | "1.50"           | [1.5]
          string            | true             | [1]
          string            | [1]              | ![1]
          array<int>        | [1, null, "2"]   | [1, 2]
          array<int>        | [1, "b"]         | ![1, b]
          array<string>     | "a"              | !a
          """)
  void cellsAreConvertedOrElseBad(String type, String cell, String expected) {
    FgHandler handler =
        Fg.handler(Fg.feature("id_feature", "expression: 'item:c'"))
            .withInputTypes(Map.of("c", type));
    assertThat(Fg.value(handler, "c: " + cell))
        .contains(
            expected.startsWith("!")
                ? "column 'c': '" + expected.substring(1) + "' is not of type " + type
                : expected);
  }

  @Test
  void unfitCellOfTheUserSpoilsEachRow() {
    FgResult result =
        Fg.handler(
                Fg.feature(
                    "combo_feature",
                    "expression: ['user:u', 'item:i'], value_dim: 1, default_value: 'none'"),
                LENIENT)
            .withInputTypes(Map.of("u", "int"))
            .process(Map.of("u", List.of("x"), "i", List.of("a", "b")));
    assertThat(result.lists().get("f")).containsExactly("none", "none");
    assertThat(result.badValues()).extracting(FgResult.BadValue::row).containsExactly(0, 1);
  }

  @Test
  void typeThatNoFeatureCanReadIsRefused() {
    assertThatThrownBy(
            () ->
                Fg.handler(Fg.feature("raw_feature", Z_SCORE))
                    .withInputTypes(Map.of("price", "date", "m", "map<string,array<int>>")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("Input 'price' is declared as 'date'", "Input 'm'");
  }

  @Test
  void eachCallDrawsNewRandomNumbers() {
    FgHandler handler =
        Fg.handler(
            Fg.feature(
                "expr_feature",
                "expression: 'rnd() + x', variables: ['item:x'], value_type: 'double'"));
    Map<String, List<?>> request = Map.of("x", Collections.nCopies(50, 0));
    assertThat(
            Stream.generate(() -> handler.process(request).lists().get("f"))
                .limit(20)
                .flatMap(List::stream))
        .hasSize(1000)
        .doesNotHaveDuplicates();
  }

  @Test
  void resultOutlivesLaterCallsAndSharesNoList() {
    FgHandler handler =
        Fg.handler(
            "{feature_name: 'h', feature_type: 'sequence_id_feature', expression: 'user:h',"
                + " num_buckets: 9, value_dim: 1}, "
                + Fg.feature("id_feature", "expression: 'item:w', weighted: true, num_buckets: 9"),
            FgOptions.defaults().withBatchSize(2));
    FgResult first =
        handler.process(Map.of("h", List.of("1;2"), "w", List.of("3:0.5\u001d4:2", "", "5:1")));
    handler.process(Map.of("h", List.of("7"), "w", List.of("8:8", "8:8", "8:8")));
    FgTensor history = first.tensors().get("h");
    assertThat(history.values()).containsExactly(1, 2, 1, 2, 1, 2);
    assertThat(history.sequenceLengths()).containsExactly(2, 2, 2);
    FgTensor weighted = first.tensors().get("f");
    assertThat(weighted.values()).containsExactly(3, 4, 5);
    assertThat(weighted.lengths()).containsExactly(2, 0, 1);
    assertThat(weighted.weights()).containsExactly(0.5f, 2, 1);
    List<Object> rows = first.lists().get("h");
    assertThat(rows.get(1)).isEqualTo(List.of(1L, 2L)).isNotSameAs(rows.get(0));
  }

  private static Map<String, List<?>> prices(Object... cells) {
    return Map.of("price", Arrays.asList(cells));
  }
}
