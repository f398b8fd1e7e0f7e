package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.featuregen.core.testing.Fg;
import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqlTest extends CommandTest {
  private static final String TWICE =
      "{feature_name: 'twice', feature_type: 'expr_feature', expression: 'p * 2', value_dimension:"
          + " 1, variables: ['feature:p']}";
  private static final String SIZE =
      "{feature_name: 's', feature_type: 'raw_feature', expression: 'item:size'}";

  @BeforeEach
  void writeTwoDays() {
    config("'id'", String.join(", ", PRICE, TWICE, SIZE));
    writeParquet("in/dt=1", "SELECT 1 id, '5' price, 'huge' size");
    writeParquet("in/dt=2", "SELECT 2 id, 'cheap' price, '3' size");
  }

  /** Each day has a bad value, which would fail a query that computed or read too much. */
  @Test
  void viewComputesOnlyTheSelectedFeaturesOfTheSelectedPartitions() {
    view("");
    assertThat(query("SELECT id, twice FROM f WHERE dt = 1")).containsExactly("[1,10.0]");
    assertThat(query("SELECT s FROM f WHERE dt > 1")).containsExactly("[3.0]");
    assertThat(query("SELECT count(*) FROM f")).containsExactly("[2]");
    assertThatThrownBy(() -> query("SELECT p FROM f")).hasMessageContaining("'cheap'");
  }

  @Test
  void viewTakesOptionsInItsOwnSpelling() {
    view(", on_bad_value 'default', reserves 'id'");
    assertThat(query("SELECT id, p FROM f WHERE p < 0")).containsExactly("[2,-1.0]");
    assertThatThrownBy(() -> view(", on_bad_valu 'default'")).hasMessageContaining("on_bad_value");
  }

  @Test
  void querySeesTheSelectedPartitionAndMayJoin() {
    writeParquet("sizes", "SELECT 1 id, 42 size");
    String query =
        "SELECT id, price, sizes.size FROM input JOIN parquet.`"
            + folder
            + "/sizes` sizes USING (id)";
    run("--partition dt=1 --sql", query).succeeds();
    assertThat(rows("out/dt=1")).containsExactly("{'id':1,'p':5.0,'s':42.0,'twice':10.0}");
    fg("check --config @fg.json --input @in --sql", query).succeeds();
    assertThat(fg("preview --config @fg.json --input @in --sql", query).succeeds().out())
        .contains("42");
    for (String read : List.of("@sizes", "@in")) {
      fg("run --config @fg.json --input @in --overwrite --output " + read + " --sql", query)
          .fails("input");
    }
    assertThat(rows("sizes")).hasSize(1);
  }

  @Test
  void queryMayOnlyRead() {
    run("--sql", "DROP TABLE IF EXISTS t").fails("--sql");
    run("--sql", "SELECT prize FROM input").fails("prize");
  }

  @Test
  void fitTakesAQuery() throws IOException {
    config("", Fg.feature("id_feature", "expression: 'item:word', fit: {vocab: {}}"));
    fg(
            "fit --config @fg.json --input @in --output @fitted.json --sql",
            "SELECT upper(price) word FROM input")
        .succeeds();
    assertThat(read("fitted.json")).contains("CHEAP");
  }

  @Test
  void addsOneFeatureToAllColumns() {
    run("--partition dt=1 --features twice --reserves *").succeeds();
    assertThat(rows("out/dt=1")).containsExactly("{'id':1,'price':'5','size':'huge','twice':10.0}");
    run("--overwrite --features twise").fails("'twise'", "'twice'");
  }

  private void view(String options) {
    SharedSpark.spark().read().parquet(folder + "/in").createOrReplaceTempView("two_days");
    SharedSpark.spark()
        .sql(
            "CREATE OR REPLACE TEMP VIEW f USING fg OPTIONS (config '%s/fg.json', input 'two_days'%s)"
                .formatted(folder, options));
  }

  private static List<String> query(String sql) {
    return SharedSpark.spark().sql(sql).collectAsList().stream().map(Row::toString).toList();
  }

  @Test
  void partitionMayBeChosenByASubqueryWithoutAdaptiveExecution() {
    String table = "parquet.`" + folder + "/in`";
    run(
            "--features s --conf spark.sql.adaptive.enabled=false --sql",
            "SELECT * FROM " + table + " WHERE dt = (SELECT max(dt) FROM " + table + ")")
        .succeeds();
    assertThat(rows("out")).containsExactly("{'id':2,'s':3.0}");
  }

  /** Each query is applied to our own batches, unless a hint makes Spark run it. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT # id, price, m, t FROM input WHERE id % 3 = 0 UNION ALL SELECT -ID, string(id), m,"
            + " t FROM input WHERE odd",
        "SELECT # id, concat(price, '5') price, map('a', size(m)) m, t + INTERVAL 1 DAY t FROM"
            + " input WHERE m['a'] > 2",
        "SELECT # id, price, m, t FROM input UNION ALL SELECT -id, concat(price, '5'), m, t FROM"
            + " input WHERE price > 1 UNION ALL SELECT id + 1000, price, m, t FROM input WHERE id <"
            + " 40",
        "SELECT # id, id price, m, t FROM input"
      })
  void batchesOfAQueryHoldSparksRows(String query) {
    config(
        "'id', 't', 'm'",
        PRICE + ", " + Fg.feature("lookup_feature", "map: 'user:m', key: 'const:a'"));
    writeParquet(
        "in",
        "SELECT id, if(id % 5 = 0, null, string(id % 4)) price, if(id % 7 = 0, null, map('a',"
            + " int(id / 10))) m, timestamp_seconds(id) t, id % 2 = 1 odd FROM range(0, 300, 1,"
            + " 2)");
    run("--batch-size 32", "--sql", query.replace("#", "/*+ REPARTITION(1) */")).succeeds();
    List<String> bySpark = rows("out");
    run("--batch-size 32 --overwrite", "--sql", query.replace("#", "")).succeeds();
    assertThat(rows("out")).isNotEmpty().isEqualTo(bySpark);
  }

  @Test
  void branchesOfAUnionShareOneScanOfTheInput() {
    config("'id'", PRICE);
    writeParquet("in", "SELECT id, id price FROM range(0, 4, 1, 1)");
    run("--sql", "SELECT * FROM input WHERE id < 2 UNION ALL SELECT * FROM input WHERE id > 0")
        .succeeds();
    assertThat(rows("out")).hasSize(5).filteredOn(row -> row.contains("'id':1,")).hasSize(2);
    assertThat(Parts.in(folder.resolve("out"))).hasSize(1);
  }
}
