package io.featuregen.core.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgResult;
import io.featuregen.core.operator.Operators;
import io.featuregen.core.testing.Fg;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operator with every binner, normalizer and default: a key acts, or gets a warning. */
class PostProcessingTest {
  private static final String ROW =
      "n: '7', u: '1', m: '7:7', nested: '1^7:7', mask: '1', t: 'red'";
  private static final String EMPTY_ROW = ROW.replaceAll("'[^']*'", "null");
  private static final List<String> OPERATORS =
      """
      id_feature', expression: 'item:n'
      raw_feature', expression: 'item:n'
      combo_feature', expression: ['item:n', 'user:u']
      lookup_feature', map: 'user:m', key: 'item:n'
      lookup_feature', map: 'user:m', key: 'item:n', need_discrete: true
      match_feature', user: 'user:nested', category: 'user:u', item: 'item:n'
      combine_feature', expression: 'item:n'
      expr_feature', expression: 'n', variables: ['item:n']
      overlap_feature', query: 'item:n', title: 'item:n', method: 'is_equal'
      kv_dot_product', query: 'item:m', document: 'item:n'
      bm25_feature', query: 'item:n', document: 'item:n', document_number: 9, avg_doc_length: 1, term_doc_freq_dict: {x: 1}
      bool_mask_feature', expression: ['item:n', 'item:mask']
      slice_feature', expression: 'item:n', slice: '0'
      text_normalizer', expression: 'item:n'
      tokenize_feature', expression: 'item:t', vocab_file: '../conf/shop/tokenizer.json'
      tokenize_feature', expression: 'item:t', vocab_file: '../conf/shop/tokenizer.json', output_type: 'word'
      regex_replace_feature', expression: 'item:n', regex_pattern: 'x'
      str_replace_feature', expression: 'item:n', replacements: {x: 'y'}
      custom_feature', operator_name: 'EditDistance', expression: ['item:n', 'item:t']
      custom_feature', operator_name: 'SeqExpr', expression: ['item:n'], formula: 'n'
      """
          .lines()
          .toList();
  private static final List<String> BINNERS =
      List.of(
          "hash_bucket_size: 1000",
          "num_buckets: 5",
          "boundaries: [0.5, 2, 6]",
          "vocab_list: ['x', '7', '1', '3']",
          "vocab_dict: {'7': 70, '1': 10, red: 5}");
  private static final List<String> NORMALIZERS =
      List.of(
          "method=log10,threshold=0.01",
          "method=zscore,mean=5,standard_deviation=2",
          "method=minmax,min=2,max=4",
          "method=expression,expr=x+9");

  @Test
  void theListHasEveryOperator() {
    assertThat(OPERATORS.stream().map(line -> line.replaceAll("'.*", "")))
        .containsAll(Operators.types());
  }

  /** The reference bins the unbinned result as an id feature of the same type would. */
  @ParameterizedTest
  @MethodSource("operators")
  void binnerTakesWhatTheRestOfTheTailGives(String operator) {
    for (String normalizer : Stream.concat(Stream.of(""), NORMALIZERS.stream()).toList()) {
      for (String fallback : List.of("", "3")) {
        String keys =
            operator + ", normalizer: '" + normalizer + "', default_value: '" + fallback + "'";
        String type = handler(keys).graph().outputs().get(0).postProcessing().valueType().name();
        for (String binner : BINNERS) {
          FgHandler reference =
              Fg.handler(
                  Fg.feature(
                      "id_feature", "expression: 'item:v', value_type: '" + type + "', " + binner));
          for (String row : List.of(ROW, EMPTY_ROW)) {
            List<?> unbinned = values(handler(keys), Fg.row(row));
            assertThat(values(handler(keys + ", " + binner), Fg.row(row)))
                .as("%s, %s on %s", keys, binner, row)
                .isEqualTo(values(reference, Map.of("v", List.of(unbinned))));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("operators")
  void normalizerActsOrIsReported(String operator) {
    for (String normalizer : NORMALIZERS) {
      FgHandler normalized = handler(operator + ", normalizer: '" + normalizer + "'");
      boolean acts =
          !values(normalized, Fg.row(ROW)).equals(values(handler(operator), Fg.row(ROW)));
      assertThat(normalized.warnings().toString().contains("'normalizer' is ignored"))
          .as(normalizer)
          .isNotEqualTo(acts);
    }
  }

  @ParameterizedTest
  @MethodSource("operators")
  void defaultFillsAnEmptyRow(String operator) {
    FgHandler handler = handler(operator + ", default_value: '3'");
    List<?> expected =
        operator.startsWith("tokenize") ? values(handler, Fg.row("t: '3'")) : List.of(3);
    assertThat(Fg.text(values(handler, Fg.row(EMPTY_ROW))))
        .isEqualTo(Fg.text(expected))
        .isNotEqualTo("[]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          raw_feature', expression: 'item:n', need_prefix: true => 'need_prefix' is ignored
          id_feature', expression: 'item:n', value_type: 'int64', need_prefix: true => 'need_prefix' is ignored
          id_feature', expression: 'item:n', combiner: 'max' => 'combiner' is ignored
          id_feature', expression: 'item:n', sequence_length: 5 => 'sequence_length' is ignored
          id_feature', expression: 'item:n', value_dim: 2, value_dimension: 3 => 'value_dim' is ignored
          combo_feature', expression: ['item:n', 'user:u'], weighted: true => 'weighted' is ignored
          lookup_feature', map: 'user:m', key: 'item:n', combiner: '', value_dim: 2 => 'value_dim' is ignored
          lookup_feature', map: 'user:m', key: 'item:n', needDiscrete: true, combiner: 'max' => 'combiner' is ignored
          kv_dot_product', query: 'item:m', document: 'item:n', value_dim: 2 => 'value_dim' is ignored
          text_normalizer', expression: 'item:n', separator: ',' => 'separator' is ignored
          tokenize_feature', expression: 'item:t', vocab_file: '../conf/shop/tokenizer.json', value_dim: 1 => 'value_dim' is ignored
          id_feature', expression: 'item:n', separator: '||' => more than one byte runs here, but pyfg refuses it
          id_feature', expression: 'item:n', num_buckets: 3, default_value: '1.0' => not one integer runs here
          kv_dot_product', query: 'item:m', document: 'item:n', kv_delimiter: 1 => not a string of one character
          sequence_id_feature', expression: 'item:n' => a sequence without a 'default_value'
          """)
  void warnsOfWhatIsIgnoredOrCouldNotBeServed(String keys, String warning) {
    assertThat(handler(keys).warnings()).singleElement().asString().contains(warning);
  }

  @Test
  void warnsOfGroupMembersThatPyfgRefuses() {
    String group =
        """
        {sequence_name: 's', features: [
          {feature_name: 'mask', feature_type: 'id_feature', expression: 'item:m', default_value: '0'},
          {feature_name: 'kept', feature_type: 'bool_mask_feature', expression: ['item:id', 'feature:mask'], default_value: '0', value_type: 'string'}]}
        """;
    assertThat(Fg.handler(group).warnings())
        .satisfiesExactly(
            warning ->
                assertThat(warning).contains("'s__mask': a group member without a 'value_type'"),
            warning -> assertThat(warning).contains("'s__kept': a mask with several values"));
  }

  static List<String> operators() {
    return OPERATORS;
  }

  private static FgHandler handler(String keys) {
    return Fg.handler("{feature_name: 'f', feature_type: '" + keys + "}");
  }

  private static List<?> values(FgHandler handler, Map<String, List<?>> row) {
    FgResult result = handler.process(row);
    if (!result.status().ok()) {
      return List.of("bad value");
    }
    Object value = result.lists().get("f").get(0);
    return value instanceof List<?> list ? list : Stream.ofNullable(value).toList();
  }
}
