package io.featuregen.core.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.testing.Fg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples of RTP's documentation. No generated sample confirms them. */
class RtpDialectTest {
  private static final FgOptions RTP = FgOptions.defaults().withDialect(FgOptions.Dialect.RTP);
  private static final String PACKED =
      "{sequence_name: 's', sequence_column: 'clicks', sequence_length: 10, sequence_delim: ';',"
          + " attribute_delim: '#', features: [%s]}";

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          id      => expression: 'user:a', hash_bucket_size: 10   => a: '100002'     => [f_100002]
          id      => expression: 'user:a'                         => a: 'x␝y'        => [f_x, f_y]
          id      => expression: 'user:a'                         => a: 5.2          => [f_5]
          id      => expression: 'user:a', need_prefix: false     => a: 7            => [7]
          id      => expression: 'user:a'                         => user__a: 7      => [f_7]
          id      => expression: 'item:a' => user_feature: 'a:1', item_feature: 'b:2,a:3' => [f_3]
          raw     => expression: 'item:a', boundaries: [1, 9]     => a: 5.2          => 5.2
          raw     => expression: 'item:a', bucketize_boundaries: '1,9' => a: 5.2     => 1
          raw     => expression: 'item:a', value_dimension: 2     => a: '1.5␝2'      => [1.5, 2]
          combo   => expression: ['user:a', 'item:b']             => a: 123, b: 45678 => [f_123_45678]
          lookup  => map: 'user:m', key: 'item:k'                 => m: 'k1:123␝k2:234', k: 'k2' => [f_k2_234]
          lookup  => map: 'user:m', key: 'item:k', needWeighting: true => m: 'k1:123␝k2:234', k: 'k2' => {f_k2: 234}
          lookup  => map: 'user:m', key: 'item:k', needDiscrete: false => m: 'k1:123␝k2:234', k: 'k1␝k2' => 357
          lookup  => map: 'user:m', key: 'item:k', needDiscrete: false, combiner: 'max' => m: 'k1:123␝k2:234', k: 'k1␝k2' => 234
          match   => user: 'user:m', category: 'item:c', item: 'item:i', matchType: 'hit' => m: '50011740^107287172:0.2|50006842^16788:0.1,30068:19', c: 50006842, i: 30068 => f_50006842_30068_19
          """)
  void givesTheDocumentedValue(String type, String keys, String row, String expected) {
    assertThat(Fg.value(Fg.handler(Fg.feature(type + "_feature", keys), RTP), row))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          query_common_ratio  => f_5
          title_common_ratio  => f_28
          is_contain          => f_0
          is_equal            => f_0
          common_word         => f_high_fiberglass
          common_word_divided => f_high, f_fiberglass
          diff_word           => f_cheap_rod
          diff_word_divided   => f_cheap, f_rod
          """)
  void overlapGivesIntegersAndWords(String method, String expected) {
    FgHandler handler =
        Fg.handler(
            Fg.feature(
                "overlap_feature", "query: 'user:q', title: 'item:t', method: '" + method + "'"),
            RTP);
    assertThat(
            Fg.value(
                    handler,
                    "q: 'high␝cheap␝fiberglass␝rod', t:"
                        + " 'high␝quality␝fiberglass␝tube␝for␝golf␝bag'")
                .replaceAll("[\\[\\]]", ""))
        .isEqualTo(expected);
  }

  @Test
  void separatorsOfTheConfigHoldForValuesMapsAndWeights() {
    assertThat(
            value(
                "multi_val_sep: '|'",
                Fg.feature("lookup_feature", "map: 'user:m', key: 'item:k'"),
                "m: '99:5|98:1', k: 98"))
        .isEqualTo("[f_98_1]");
    assertThat(
            value(
                "multi_val_sep: '|', kv_separator: '='",
                Fg.feature("id_feature", "expression: 'user:a'"),
                "a: 'x=0.5|y=2'"))
        .isEqualTo("{f_x: 0.5, f_y: 2}");
    assertThat(
            value(
                "separator: ';'",
                Fg.feature("id_feature", "expression: 'user:a'"),
                "user_feature: 'b:1;a:2,3', item_feature: ''"))
        .isEqualTo("[f_2,3]");
  }

  @Test
  void membersTakeTheirFieldsFromAPackedSequence() {
    String row = "clicks: 'item__id:11#user__ts:30;item__id:22#user__ts:95;item__id:33'";
    String id =
        PACKED.formatted(
            Fg.feature(
                "id_feature",
                "expression: 'item:id', value_dimension: 1, value_type: 'string', default_value:"
                    + " '0'"));
    String time = PACKED.formatted(Fg.feature("raw_feature", "expression: 'user:ts'"));
    assertThat(Fg.value(Fg.handler(id, RTP), row)).isEqualTo("[f_11, f_22, f_33]");
    assertThat(Fg.value(Fg.handler(time, RTP), row)).isEqualTo("[30, 95, 0]");
    assertThat(Fg.value(id, row)).isEqualTo("[11, 22, 33]");
    assertThat(Fg.value(id, row + ", s__id: '7;8'")).isEqualTo("[7, 8]");
  }

  private static String value(String rootKeys, String feature, String row) {
    return Fg.value(
        FgHandler.parse(Fg.json("{" + rootKeys + ", features: [" + feature + "]}"), RTP), row);
  }
}
