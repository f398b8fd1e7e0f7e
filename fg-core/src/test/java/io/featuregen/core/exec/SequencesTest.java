package io.featuregen.core.exec;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.FgTensor;
import io.featuregen.core.testing.Fg;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class SequencesTest {
  private static final String IDS =
      "{feature_name: 'id', feature_type: 'id_feature', expression: 'item:id', value_dim: 1,"
          + " default_value: '0'}";

  @TestFactory
  Stream<DynamicTest> flatForm() {
    return Fg.table(
        "sequence_id_feature",
        "expression: 'user:a', default_value: '0'",
        """
        value_dim: 1 => a: 'c;;a␝b;' => [c, 0, a, 0]
         => a: null => [0]
         => a: [] => [0]
         => a: [1, null, 3] => [1, 0, 3]
         => a: [['a', 'b'], [], null] => [a, 0, 0]
         => a: 7 => !needs a sequence
        value_dim: 0, separator: ',' => a: ['a,b', 'c'] => [[a, b], [c]]
        value_dim: 1, sequence_length: 2, sequence_delim: '||' => a: 'a|b||c||d' => [a|b, c]
         => a: [1, 2, 3] => [1, 2]
        weighted: true => a: 'x:2␝y:3;' => [{x: 2, y: 3}, {0: 1}]
         => a: [{x: 2}, {y: 3}] => [{x: 2}, {y: 3}]
        value_dim: 1, num_buckets: 5 => a: '4;5;-1' => [4, 0, 0]
        value_dim: 1, sequence_length: 1, num_buckets: 5 => a: '1;never read' => [1]
        """);
  }

  @TestFactory
  Stream<DynamicTest> severalInputs() {
    return Fg.table(
        "sequence_combo_feature",
        "default_value: '0', value_dim: 1",
        """
        expression: ['user:u', 'item:a', 'item:b'] => u: 'x;y', a: '1;2', b: '3;4' => [x;y_1_3, x;y_2_4]
         => u: 'x', a: '1;2', b: '3' => !'2 and 1 steps' are sequences of unequal length
         => u: 'x', a: '1;2', b: '' => [0]
         => u: '', a: '1;2', b: '3;4' => [0, 0]
        expression: ['user:u', 'item:a'], sequence_fields: ['u'] => u: 'x;y', a: '1;2' => [x_1;2, y_1;2]
        expression: ['user:u', 'context:a'] => u: 'x', a: 'y' => !none of its inputs (column 'u', column 'a') is read step by step
        """);
  }

  @Test
  void maskDropsWholeStepsOfAGroup() {
    String members =
        """
        {feature_name: 'same', feature_type: 'expr_feature', expression: 'cate == target', variables: ['item:cate', 'user:target'], value_type: 'int64', stub_type: true, default_value: '0'},
        {feature_name: 'kept', feature_type: 'bool_mask_feature', expression: ['item:id', 'feature:s__same'], default_value: '0'}
        """;
    Fg.expect(group(members), "s__id: '11;12;13;14', s__cate: '1;2;3;2', target: 2", "[12, 14]");
  }

  @Test
  void outsiderSeesTheStepsAsOneList() {
    String combo = Fg.feature("combo_feature", "expression: ['feature:s__id', 'item:x']");
    Fg.expect(group(IDS) + ", " + combo, "s__id: 'a;;b', x: 'x'", "[a_x, 0_x, b_x]");
  }

  @Test
  void badStepGetsTheDefaultAndSparesTheOthers() {
    String raw =
        group(
            "{feature_name: 'p', feature_type: 'raw_feature', expression: 'item:p', default_value:"
                + " '-1'}");
    Fg.expect(
        raw, "s__p: '1;x;3'", "!Feature 's__p': bad value in column 's__p': 'x' is not a number");
    FgHandler lenient =
        Fg.handler(raw, FgOptions.defaults().withOnBadValue(FgOptions.OnBadValue.DEFAULT));
    assertThat(Fg.value(lenient, "s__p: '1;x;3'")).isEqualTo("[1, -1, 3]");
  }

  @Test
  void tensorsHaveLengthsForStepsAndRows() {
    FgHandler handler =
        Fg.handler(
            group(
                IDS.replace("value_dim: 1", "num_buckets: 9")
                    + ", {feature_name: 'p', feature_type: 'raw_feature', expression: 'item:p',"
                    + " default_value: '0'}"));
    Map<String, FgTensor> tensors =
        handler
            .process(
                Map.of(
                    "s__id", List.of("1␝2;3".replace('␝', '\u001d'), ""), "s__p", List.of("0.5;2")))
            .tensors();
    assertThat(tensors.get("s__id").mode()).isEqualTo(FgTensor.Mode.SEQ_SPARSE);
    assertThat(tensors.get("s__id").values()).containsExactly(1, 2, 3, 0);
    assertThat(tensors.get("s__id").lengths()).containsExactly(2, 1, 1);
    assertThat(tensors.get("s__id").sequenceLengths()).containsExactly(2, 1);
    assertThat(tensors.get("s__p").mode()).isEqualTo(FgTensor.Mode.SEQ_DENSE);
    assertThat(tensors.get("s__p").denseValues())
        .isDeepEqualTo(new float[][] {{0.5f}, {2}, {0.5f}, {2}});
  }

  private static String group(String members) {
    return "{sequence_name: 's', sequence_length: 50, sequence_delim: ';', features: ["
        + members
        + "]}";
  }

  @TestFactory
  Stream<DynamicTest> stepsFollowTheRulesOfCells() {
    return Fg.table(
        "sequence_raw_feature",
        "expression: 'user:a'",
        """
        boundaries: [-1, 1] => a: [5.0, null] => [2, 1]
         => a: '5;' => [2, null]
        normalizer: 'method=log10', default_value: '0' => a: [3] => [0.47712123]
         => a: '3' => [0.47712126]
        value_type: 'string', default_value: 'none', num_buckets: 3 => a: '1;;2' => !calls for the default
         => a: '' => !calls for the default
         => a: '1;2' => [1, 2]
        """);
  }
}
