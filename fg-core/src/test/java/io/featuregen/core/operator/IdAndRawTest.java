package io.featuregen.core.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.testing.Fg;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class IdAndRawTest {
  @TestFactory
  Stream<DynamicTest> ids() {
    return Fg.table(
        "id_feature",
        "expression: 'item:a'",
        """
        need_prefix: true => a: 100 => [f_100]
         => a: 5.2 => [f_5.2]
         => a: 'abc' => [f_abc]
         => a: 'abc␝bcd' => [f_abc, f_bcd]
         => a: '123␝456' => [f_123, f_456]
        need_prefix: true, default_value: 'none' => a: null => [none]
        separator: ',' => a: 'x,y␝z' => [x, y, z]
         => a: ',x,,␝y,' => [x, y]
         => a: ['x,y', null, '', 'z'] => [x,y, z]
         => a: '' => []
         => a: [] => []
         => a: true => [1]
         => a: 3.0 => [3]
         => a: 1e21 => [1000000000000000000000]
         => a: NaN => []
         => a: -9223372036854775808 => [-9223372036854775808]
         => a: {k: 1} => !needs a value or a list, not a map
         => a: [['x']] => !unless the input is a sequence
        separator: '，' => a: '中，文。␝x' => [中, 文。, x]
        value_dimension: 1 => a: 'x␝y' => x
         => a: null => null
        value_dim: 2 => a: 'x␝y␝z' => [x, y]
        value_type: 'int64' => a: '9007199254740993␝-1.9' => [9007199254740993, -1]
         => a: '9223372036854775808' => !does not fit int64
        value_type: 'int32' => a: 2147483648 => !'2147483648' does not fit int32
        weighted: true => a: 'x:0.5␝y␝x:2' => {x: 2, y: 1}
         => a: {x: 0.25} => {x: 0.25}
         => a: null => {}
         => a: 'x:heavy' => !'heavy' is not a number
        weighted: true, hash_bucket_size: 1 => a: 'x:0.5␝y:2' => {0: 2.5}
        weighted: true, default_value: '7', num_buckets: 9 => a: '' => {7: 1}
        """);
  }

  @TestFactory
  Stream<DynamicTest> rawValues() {
    return Fg.table(
        "raw_feature",
        "expression: 'item:a'",
        """
        default_value: '' => a: 100.1 => 100.1
         => a: ' 1e2 ' => 100
         => a: '1␝2' => 1
         => a: 'nan' => null
         => a: '1f' => !column 'a': '1f' is not a number
         => a: '0x10' => !is not a number
        value_type: 'Double' => a: 0.123456789012 => 0.123456789012
        default_value: 7 => a: NaN => 7
        value_dimension: 4, separator: ',' => a: '0.1,0.2,0.3,0.4' => [0.1, 0.2, 0.3, 0.4]
         => a: null => []
         => a: '1,2' => !has 2 value(s), but value_dimension is 4
        value_dimension: 2, default_value: '0.5' => a: '' => [0.5, 0.5]
         => a: [1, 2, 3] => [1, 2]
         => a: [1.0, NaN] => [0.5, 0.5]
        value_dimension: 3, default_value: '1␝2' => a: '' => !'default_value' cannot be used
        default_value: 'abc' => a: 1 => !'abc' is not a number
        """);
  }

  @TestFactory
  Stream<DynamicTest> normalizers() {
    return Fg.table(
        "raw_feature",
        "expression: 'item:a'",
        """
        normalizer: 'method=log10,threshold=1e-10,default=-10', default_value: '0.01' => a: 100 => 2
         => a: 0 => -10
         => a: null => 0.01
        normalizer: 'method=log10' => a: 0.5 => 0
        normalizer: 'method=zscore,mean=0.1,standard_deviation=10.0' => a: 0.1 => 0
         => a: 20.1 => 2
        normalizer: 'method=minmax,min=2,max=4' => a: 5 => 1.5
        normalizer: 'method=expression,expr=sign(x)' => a: -3 => -1
        normalizer: 'method=expression,expr=x>16?16:x' => a: 20 => 16
        normalizer: 'method=expression,expr=max(x,1)+10', value_dim: 2 => a: [0, 2] => [11, 12]
        normalizer: 'method=expression,expr=sqrt(x)', default_value: '9' => a: -1 => 9
        normalizer: 'method=zscore,mean=0.1,standard_deviation=0.3' => a: 0.4 => 1
         => a: '0.4' => 0.99999994
         => a: ['0.4'] => 1
        normalizer: 'method=zscore,mean=0.1,standard_deviation=0.3', boundaries: [1] => a: ['0.4'] => 0
        normalizer: 'method=log10,threshold=0' => a: 3 => 0.47712123
         => a: '3' => 0.47712126
         => a: 1e-45 => -44.85347
         => a: 1e39 => inf
        normalizer: '' => a: 3 => 3
        normalizer: 'method=logg10' => a: 1 => !Valid: log10, zscore, minmax, expression
        normalizer: 'method=zscore,mean=0' => a: 1 => !lacks the parameter 'standard_deviation'
        normalizer: 'method=minmax,min=2,max=2' => a: 1 => !not above min
        """);
  }

  @TestFactory
  Stream<DynamicTest> binners() {
    return Fg.table(
        "id_feature",
        "expression: 'item:a'",
        """
        hash_bucket_size: 100 => a: [1, 2, 3] => [95, 70, 13]
        hash_bucket_size: 100000 => a: '110␝red_white␝gray_pink' => [89031, 82277, 86290]
        hash_bucket_size: 9223372036854775807 => a: '1' => [936598836637044388]
        hash_bucket_size: '100', value_type: 'int64' => a: 1.9 => [95]
        hash_bucket_size: 0 => a: 1 => !must be at least 1
        boundaries: [0, 150, 1500] => a: [-1, 0, 149, 150, 9999] => [0, 1, 1, 2, 3]
        boundaries: '0.1, 0.2' => a: 0.1 => [1]
        bucketize_boundaries: '10,20' => a: 15 => [1]
        boundaries: [1.5], value_type: 'int32' => a: 1.7 => [0]
        boundaries: [2, 1] => a: 1 => !must ascend
        num_buckets: 10 => a: '0␝9␝1.5' => [0, 9, 1]
         => a: 10 => [0]
         => a: [-1, 9, 1e30] => [0, 9, 0]
         => a: '99999999999999999999999␝+01␝0009' => [0, 1, 9]
         => a: 'x' => !is not a number
        num_buckets: 10, default_value: '-1024' => a: 3 => [3]
         => a: null => [0]
        num_buckets: 10, value_type: 'int32' => a: [4294967297, 1] => [0, 1]
        num_buckets: 10, separator: '|', default_value: '1|2' => a: null => !calls for the default
        separator: '|', default_value: '1|2' => a: null => [1|2]
        hash_bucket_size: 100, value_type: 'float' => a: [10, 20, 30, 0, -0.0] => [39, 63, 46, 0, 0]
        vocab_list: ['a', 'b', 'a', 7] => a: 'a␝b␝7␝z' => [2, 1, 3, 4]
        vocab_dict: {a: 5, b: '5'}, default_bucketize_value: 1 => a: 'a␝b␝z' => [5, 5, 1]
        default_bucketize_value: 1 => a: 'a' => [a]
        num_buckets: 3, hash_bucket_size: 3 => a: 1 => !several binners
        """);
  }

  @Test
  void farmHashIsAnOption() {
    String feature = Fg.feature("id_feature", "expression: 'item:a', hash_bucket_size: 100");
    FgHandler handler = Fg.handler(feature, FgOptions.defaults().withHash(FgOptions.Hash.FARM));
    assertThat(Fg.value(handler, "a: [1, 2, 3]")).isEqualTo("[49, 59, 21]");
  }
}
