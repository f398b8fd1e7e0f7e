package io.featuregen.core.operator;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.testing.Fg;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class LookupsTest {
  @TestFactory
  Stream<DynamicTest> lookup() {
    return Fg.table(
        "lookup_feature",
        "map: 'user:m', key: 'item:k'",
        """
        combiner: 'max' => m: {c1: 1, c2: 13, c3: 5}, k: 'c1' => 1
         => m: {c1: 5, c2: 3, c4: 4.5}, k: 'c2␝c4␝c9' => 4.5
        default_value: '-1' => m: 'a:1␝b:2', k: 'a␝b␝a␝z' => 4
         => m: 'a:1␝a:5', k: 'a' => 5
         => m: ['7:1', 'b'], k: 7 => 1
         => m: 'a␝b:', k: 'a␝b' => -1
         => m: {a: null}, k: 'a' => -1
         => m: null, k: 'a' => -1
         => m: 'a:x', k: 'a' => !column 'm' or column 'k': 'x' is not a number
         => m: 5, k: 'a' => !needs a map
        combiner: 'mean' => m: 'a:1␝b:2', k: 'a␝b␝z' => 1.5
        combiner: 'avg', value_type: 'int64' => m: 'a:1␝b:2', k: 'a␝b' => 1
        combiner: 'min' => m: 'a:1␝b:-2', k: 'a␝b' => -2
        combiner: 'count' => m: 'a:x␝b:y', k: 'a␝b␝z' => 2
        combiner: '', value_dim: 1 => m: 'a:1␝b:2', k: 'b␝a' => [2, 1]
        combiner: 'gap_min' => m: '', k: '' => !not public
        combiner: 'median' => m: '', k: '' => !Valid: sum, mean, avg, min, max, count
        value_type: 'int64' => m: 'a:9007199254740993', k: 'a' => 9007199254740993
         => m: 'a:9223372036854775807', k: 'a␝a' => !does not fit
        value_type: 'string' => m: 'a:x:y', k: 'a' => [x:y]
        needDiscrete: true, needKey: true, need_prefix: true => m: 'k1:v1␝k2:v2', k: 'k2' => [f_k2_v2]
        need_discrete: false, need_key: true => m: 'k1:123', k: 'k1' => 123
        needWeighting: true, need_prefix: true => m: 'k1:123', k: 'k1' => {f_k1: 123}
        separator: ',' => m: 'a:1␝b:2', k: 'a,b' => 3
        value_dimension: 2 => m: 'a:1,2␝b:3,4', k: 'a␝b' => [4, 6]
         => m: 'a:1,2,3', k: 'a' => [1, 2]
         => m: {a: 1.5}, k: 'a' => [1.5, 0]
        value_dimension: 4 => m: 'a:1,2␝b:3,4,5', k: 'a␝b' => [4, 6, 5, 0]
        normalizer: 'method=log10' => m: 'a:3', k: 'a' => 0.47712126
         => m: {a: 3}, k: 'a' => 0.47712123
        value_type: 'int64', num_buckets: 5 => m: 'a:9223372036854775807', k: 'a␝a' => 0
        normalizer: 'method=log10' => m: 'a:40␝b:60', k: 'a␝b' => 2
        """);
  }

  @TestFactory
  Stream<DynamicTest> match() {
    return Fg.table(
        "match_feature",
        "user: 'user:m'",
        """
        category: 'item:c', item: 'item:i' => m: 'p1^s1:0.2,s2:0.3|p2^s4:0.1', c: 'p1', i: 's2' => 0.3
         => m: 'p1^s1:0.2␝ s2 : 0.3', c: 'p1', i: 's2' => 0.3
         => m: {p1: 's1:0.2,s2:0.3'}, c: 'p1', i: 's2' => 0.3
         => m: 'p1^s1:0.2', c: 'p2', i: 's1' => null
         => m: {p1: 1}, c: 'p1', i: 's1' => !a map whose values are text
        category: 'item:c', item: 'item:i', needDiscrete: true => m: '5^1:0.1,30068:19', c: 5, i: 30068 => f_5_30068_19
        category: 'item:c', item: 'item:i', needDiscrete: true, showCategory: false => m: '5^3:19', c: 5, i: 3 => f_3_19
        category: 'item:c', item: 'item:i', needDiscrete: true, show_item: false, need_prefix: false => m: '5^3:19', c: 5, i: 3 => 5_19
        category: 'item:c', item: 'item:i', needDiscrete: true, value_type: 'float' => m: '' => !needs the value_type string
        category: 'item:c', item: 'item:i', needWeighting: true => m: '5^3:19', c: 5, i: 3 => {f_5_3: 19}
        category: 'ALL', item: 'item:i', needDiscrete: true => m: 'ALL^1:40,30068:20', i: 30068 => f_ALL_30068_20
        category: 'ALL', item: 'item:i' => m: 'x^1:40|y^1:50', i: 1 => 40
         => m: '', i: 1 => null
        category: 'item:c', item: 'item:i', matchType: 'multihit' => m: 'a^x:1|b^y:2', c: 'b␝a', i: 'y␝x' => [2, 1]
         => m: 'a^x:1,x:5', c: 'a', i: 'x' => [5]
        category: 'ALL', item: 'ALL', matchType: 'multihit' => m: 'a^x:1,x:5|b^x:2' => [5, 2]
        category: 'ALL', item: 'item:i', matchType: 'multihit' => m: 'x^1:40,2:1|y^1:50', i: 1 => [40, 50]
        category: 'item:c', item: 'ALL', match_type: 'multihit', value_type: 'string' => m: 'x^1:40,2:1|y^1:50', c: 'x' => [f_x_1_40, f_x_2_1]
        """);
  }

  @TestFactory
  Stream<DynamicTest> combine() {
    return Fg.table(
        "combine_feature",
        "expression: 'user:a'",
        """
        value_map: {tag1: 1, tag2: 2} => a: 'tag1␝tag2' => 3
        value_map: {tag1: 1, tag2: 2}, combiner: 'mean', default_value: '0' => a: 'tag1␝tag2␝other' => 1.5
         => a: 'other' => 0
        combiner: 'max' => a: [1, 7, 3] => 7
        """);
  }

  @TestFactory
  Stream<DynamicTest> dotProduct() {
    return Fg.table(
        "kv_dot_product",
        "query: 'user:q', document: 'item:d'",
        """
        separator: '|' => q: 'a:0.5|b:0.5', d: 'd:0.5|b:0.5' => 0.25
         => q: ['a:0.5', 'b:0.5'], d: ['d:0.5', 'b:0.5'] => 0.25
         => q: {a: 0.5, b: 0.5}, d: {d: 0.5, b: 0.5} => 0.25
         => q: ['a:0.5', 'b:0.5'], d: {d: 0.5, b: 0.5} => 0.25
         => q: ['a', 'b', 'c'], d: ['a', 'b', 'd'] => 2
         => q: ['a', 'b', 'c'], d: 'a|b|d' => 2
         => q: ['a', 'b', 'c'], d: {a: 0.5, b: 0.5} => 1
         => q: [1, 2], d: '2:3' => 3
         => q: 'a:1|a:2', d: 'a:3' => 6
         => q: '', d: 'a' => 0
        kv_delimiter: '=', default_value: '9' => q: 'a=2', d: 'a=4' => 8
         => q: 'a', d: 'b' => 0
        """);
  }

  @Test
  void largeNestedMapKeepsTheLastDuplicate() {
    String items = IntStream.range(0, 300).mapToObj(i -> i % 200 + ":" + i).collect(joining(","));
    Fg.expect(
        Fg.feature(
            "match_feature",
            "user: 'user:m', category: 'item:c', item: 'item:i', matchType: 'multihit'"),
        "m: 'a^" + items + "|b^7:-1', c: 'b␝a', i: '150␝7␝999'",
        "[-1, 150, 207]");
  }
}
