package io.featuregen.spark.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.testing.Fg;
import io.featuregen.spark.FgSpark;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns whose types are taken from their cells. */
class GuessedTypesTest extends CommandTest {
  private static final String BINNED =
      Fg.feature("raw_feature", "expression: 'item:price', boundaries: [-1, 1, 10]");

  @ParameterizedTest
  @ValueSource(strings = {"", "--sql=SELECT * FROM input"})
  void strayTextAmongNumbersSpoilsOnlyItsRow(String sql) throws IOException {
    config("'id', 'price'", BINNED);
    prices("0.4", "null", "5", "'n.a.'", "''", "'20'", "7.0");
    String[] query = sql.isEmpty() ? new String[0] : new String[] {sql};
    run("", query).fails("bad value in column 'price': 'n.a.' is not a number");
    assertThat(run("--on-bad-value quarantine", query).succeeds().err())
        .contains(
            "'price' holds both numbers and strings, and is taken for numbers",
            "--input-schema 'price double'");
    assertThat(features()).containsExactly("1", "1", "2", "1", "3", "2");
    run("--on-bad-value default --overwrite", query).succeeds();
    assertThat(features()).containsExactly("1", "1", "2", "1", "1", "3", "2");
    assertThat(rows("out").get(3)).contains("'price':'n.a.'");
    assertThat(SharedSpark.spark().read().parquet(folder + "/out").schema().json())
        .doesNotContain("featuregen");
  }

  @Test
  void mostCellsDecideUnlessAFeatureReadsText() {
    config("'id'", BINNED);
    prices("'0.4'", "null", "'5'", "5");
    assertThat(run("").succeeds().err()).contains("is taken for text");
    assertThat(features()).containsExactly("1", "null", "2", "2");
    config(
        "'id'",
        "{feature_name: 'a', feature_type: 'id_feature', expression: 'item:price'}, " + BINNED);
    prices("0.4", "null", "5", "'007'");
    assertThat(run("--overwrite").succeeds().err()).contains("is taken for text", "values of 'f'");
    assertThat(rows("out").get(3)).isEqualTo("{'id':3,'a':['007'],'f':2}");
  }

  @Test
  void numbersOfAnySizeAndBooleansStayNumbers() {
    config("'id'", BINNED);
    prices("0.4", "null", "9007199254740993", "true", "1e400");
    assertThat(run("").succeeds().err()).doesNotContain("guess");
    assertThat(features()).containsExactly("1", "1", "3", "2", "3");
  }

  @Test
  void elementsOfArraysFollowTheSameRule() {
    config(
        "'id'",
        Fg.feature("sequence_raw_feature", "expression: 'item:price', boundaries: [-1, 1, 10]"));
    prices("[0.4, null]", "[]", "[5, 'n.a.']");
    run("--on-bad-value quarantine").succeeds();
    assertThat(features()).containsExactly("[1,1]", "[1]");
    prices("[]");
    assertThat(run("--overwrite").succeeds().err())
        .contains("only empty lists", "'price array<double>'");
    assertThat(features()).containsExactly("[1]");
  }

  @Test
  void columnOfNullsIsNamedWhereItsTypeDecides() {
    config("'id'", BINNED);
    prices("null", "null");
    assertThat(run("").succeeds().err())
        .contains("'price' has no values", "--input-schema 'price double'");
    String check = "check --config @fg.json --input @in --strict";
    fg(check).fails("--input-schema 'price double'");
    fg(check, "--input-schema", "price double").succeeds();
    config("'id'", PRICE);
    fg(check).succeeds();
  }

  @Test
  void typesOfAHandlerApplyInAJob() {
    FgHandler handler =
        Fg.handler(BINNED, FgOptions.defaults().withOnBadValue(FgOptions.OnBadValue.DEFAULT));
    Dataset<Row> texts = sql("SELECT * FROM VALUES (0, '5'), (1, null), (2, '7.5') t(id, price)");
    assertThat(
            SharedSpark.json(
                FgSpark.transform(
                    texts, handler.withInputTypes(Map.of("price", "int")), List.of("*"))))
        .containsExactly(
            "{'id':0,'price':'5','f':2}",
            "{'id':1,'price':null,'f':1}",
            "{'id':2,'price':'7.5','f':1}");
  }

  @Test
  void schemaForOneColumnDoesNotMakeLinesCells() throws IOException {
    config("", Fg.feature("id_feature", "expression: 'item:b', value_dim: 1"));
    for (String title : List.of("", "Sales\n")) {
      write("in", title + "id,brand,price\n1,acme,2\n2,zeta,3\n");
      run("--overwrite", "--input-schema", "brand string", "--sql", "SELECT brand b FROM input")
          .succeeds();
      assertThat(rows("out")).containsExactly("{'f':'acme'}", "{'f':'zeta'}");
    }
    write("in", "id,brand,price\n1,acme,2\n2,zeta,3\n");
    fg("init --input @in --output @draft.json", "--input-schema", "brand string").succeeds();
    assertThat(read("draft.json")).contains("brand", "price");
    run("--overwrite", "--input-schema", "b string").fails("declares 'b'");
    run("--overwrite --no-header", "--input-schema", "b string").fails("3 cell");
    write("in", "acme, inc\nzeta\nomega\n");
    run("--overwrite", "--input-schema", "b string").succeeds();
    assertThat(rows("out")).hasSize(3).contains("{'f':'acme, inc'}");
  }

  @Test
  void randomNumbersDifferBetweenTasksAndRepeatBetweenRuns() {
    config(
        "'id'",
        Fg.feature(
            "expr_feature",
            "expression: 'rnd() + 0 * id', variables: ['item:id'], value_type: 'double'"));
    String[] query = {"--sql", "SELECT * FROM range(0, 1000, 1, 5)"};
    fg("run --config @fg.json --output @out", query).succeeds();
    fg("run --config @fg.json --output @again", query).succeeds();
    assertThat(features()).hasSize(1000).doesNotHaveDuplicates();
    assertThat(rows("again")).isEqualTo(rows("out"));
  }

  private void prices(String... cells) {
    write(
        "in",
        IntStream.range(0, cells.length)
            .mapToObj(id -> "{'id': " + id + ", 'price': " + cells[id] + "}\n")
            .collect(joining())
            .replace('\'', '"'));
  }

  private List<String> features() {
    return rows("out").stream().map(row -> row.replaceAll(".*'f':(.*)}", "$1")).toList();
  }
}
