package io.featuregen.core.operator;

import io.featuregen.core.testing.Fg;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class ListsTest {
  @TestFactory
  Stream<DynamicTest> combo() {
    return Fg.table(
        "combo_feature",
        "default_value: ''",
        """
        expression: ['user:a', 'item:b'] => a: 'red', b: 'white' => [red_white]
         => a: ['abc', 'bcd'], b: '1␝2' => [abc_1, abc_2, bcd_1, bcd_2]
         => a: 'x', b: '' => []
        expression: ['user:a', 'item:b', 'const:c'], need_prefix: true => a: 123, b: 4.5 => [f_123_4.5_c]
        expression: ['user:a'] => a: 1 => !must list at least 2 inputs
        """);
  }

  @TestFactory
  Stream<DynamicTest> overlap() {
    return Fg.table(
        "overlap_feature",
        "query: 'user:q', title: 'item:t', separator: ' '",
        """
        method: 'query_common_ratio' => q: 'b c', t: 'a b c d' => 1
         => q: 'b x', t: 'a b c d e' => 0.5
         => q: '', t: 'a' => 0
        method: 'title_common_ratio' => q: 'b c', t: 'a b c d' => 0.5
         => q: 'a c', t: 'a b c d e f b g h i' => 0.2
        method: 'is_contain' => q: 'b c', t: 'a b c d' => 1
         => q: 'c b', t: 'a b c d' => 0
         => q: 'b d', t: 'a b c d' => 0
        method: 'is_equal' => q: 'b c', t: 'a b c d' => 0
         => q: ['b', 'c', 'b'], t: 'b c b' => 1
        method: 'index_of' => q: 'b c', t: 'a b c d' => 1
         => q: 'b x', t: 'a b c d' => -1
        method: 'proximity_min_cover' => q: 'b c', t: 'a b c d' => 2
         => q: 'a c a', t: 'a x x c b a' => 3
         => q: 'b x', t: 'a b c d e' => 0
        method: 'proximity_min_dist' => q: 'b c', t: 'a b c d' => 1
         => q: 'a c e', t: 'a b c d x e' => 2
         => q: 'y z', t: 'a b c d' => 5
        method: 'proximity_max_dist' => q: 'b c', t: 'a b c d' => 1
         => q: 'a c e', t: 'a b c d x e' => 5
        method: 'proximity_avg_dist' => q: 'b c', t: 'a b c d' => 1
         => q: 'a b d', t: 'a b c d' => 2
        method: 'common_word' => q: '', t: '' => !Valid: query_common_ratio
        """);
  }

  @TestFactory
  Stream<DynamicTest> boolMask() {
    return Fg.table(
        "bool_mask_feature",
        "expression: ['user:v', 'item:m']",
        """
        separator: ',' => v: '123,456,90,80', m: 'true,false,TRUE,false' => [123, 90]
         => v: '123,456,90,80', m: [1, 0, 1, 0] => [123, 90]
         => v: [1, 2, 3, 4], m: [true, false, true, false] => [1, 3]
         => v: [1, 2, 3, 4], m: 'true,false,true,false' => [1, 3]
         => v: '1,2', m: '1' => !is a mask of 1 for 2
         => v: '1', m: 'yes' => !is not true, false or a number
        sequence_delim: ';', default_value: '0' => v: 'a;b;c', m: '1;0;1' => [a, c]
         => v: 'a;b', m: '0;0' => [0]
        """);
  }

  @TestFactory
  Stream<DynamicTest> slice() {
    return Fg.table(
        "slice_feature",
        "expression: 'user:a', separator: ','",
        """
        slice: '2:4' => a: 'a,b,c,d,e' => [c, d]
         => a: 'a' => []
        slice: '-2:' => a: [1, 2, 3] => [2, 3]
        slice: '::-2' => a: 'a,b,c,d,e' => [e, c, a]
        slice: '3:0:-1' => a: 'a,b' => [b]
        slice: 0 => a: 'a,b' => a
        slice: '-1' => a: 'a,b' => b
        slice: '-3' => a: 'a,b' => null
        slice: '::0' => a: 'a' => !start:stop[:step]
        """);
  }

  @TestFactory
  Stream<DynamicTest> bm25() {
    // ln(1 + 8.5 / 2.5) * 2 * 2.2 / (2 + 1.2)
    return Fg.table(
        "bm25_feature",
        "query: 'user:q', document: 'item:d', term_doc_freq_dict: {a: 2}",
        """
        document_number: 10, avg_doc_length: 3 => q: 'a␝z', d: 'a␝b␝a' => 2.0372062
         => q: 'z', d: 'a' => 0
        k1: 1 => q: '', d: '' => !'document_number' is required
        """);
  }
}
