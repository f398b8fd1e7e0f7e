package io.featuregen.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.featuregen.core.testing.ConformanceCase;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class ConformanceTest {
  @TestFactory
  Stream<DynamicTest> givesTheValuesOfPyfg() throws IOException {
    return ConformanceCase.all().stream()
        .map(
            sample ->
                dynamicTest(
                    sample.id(),
                    () -> {
                      FgHandler handler = sample.handler();
                      sample.verify(
                          handler.tableSchema(),
                          handler.process(sample.columns(), sample.numberTypes()).lists()::get);
                    }));
  }

  @Test
  void describesTheQuickStartAsPyfgDoes() throws IOException {
    FgHandler first = quickStart(0).handler();
    assertThat(first.userInputs())
        .containsExactly(
            "query", "query_color", "query_recommend", "query_terms", "usr_cate1_clk_cnt_1d");
    assertThat(first.itemInputs())
        .containsExactly(
            "cate1", "color", "current_price", "goods_id", "recommend", "title", "title_terms");
    assertThat(first.contextInputs()).isEmpty();
    assertThat(first.tableSchema())
        .containsEntry("goods_id", "string")
        .containsEntry("color_pair", "string")
        .containsEntry("current_price", "double")
        .containsEntry("usr_cate1_clk_cnt_1d", "double")
        .containsEntry("recommend_match", "float")
        .containsEntry("edit_distance", "int");
    assertThat(quickStart(1).handler().tableSchema())
        .containsEntry("goods_id", "bigint")
        .containsEntry("color_pair", "bigint")
        .containsEntry("current_price", "float")
        .containsEntry("usr_cate1_clk_cnt_1d", "float");
  }

  @Test
  void printsTheQuickStartAsPyfgDoes() throws IOException {
    ConformanceCase sample = quickStart(1);
    FgResult result = sample.handler().process(sample.columns());
    FgTensor goods = result.tensors().get("goods_id");
    assertThat(goods.mode()).isEqualTo(FgTensor.Mode.SPARSE);
    assertThat(goods.values()).containsExactly(89031, 84826, 50041);
    assertThat(goods.lengths()).containsExactly(1, 1, 1);
    assertThat(result.tensors().get("current_price").denseValues())
        .isDeepEqualTo(new float[][] {{0.5f}, {0.25f}, {0.78f}});
    assertThat(sample.handler().toInputStrings(sample.columns()).get(0))
        .startsWith("cate1:c1 | color:white | current_price:0.5 | goods_id:110 | ")
        .endsWith("usr_cate1_clk_cnt_1d:c1:1\u001dc2:13\u001dc3:5");
    assertThat(result.toDebugStrings().get(0))
        .startsWith(
            "goods_id:89031 | color_pair:82277 | current_price:0.5 | usr_cate1_clk_cnt_1d:1 |"
                + " recommend_match:1 | query_title_match_ratio:1 | title_term_match_ratio:0.2 | ");
  }

  private static ConformanceCase quickStart(int index) throws IOException {
    return ConformanceCase.all().stream()
        .filter(sample -> sample.id().contains("quick"))
        .toList()
        .get(index);
  }

  @Test
  void warnsOfNoRefusalInWhatPyfgRan() throws IOException {
    assertThat(
            ConformanceCase.all().stream()
                .flatMap(
                    sample ->
                        sample.handler().warnings().stream().map(warning -> sample.id() + warning)))
        .filteredOn(warning -> warning.contains("pyfg refuses"))
        .isEmpty();
  }
}
