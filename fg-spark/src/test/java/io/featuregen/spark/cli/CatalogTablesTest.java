package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.testing.Fg;
import io.featuregen.spark.testing.SharedSpark;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs against an embedded Hive metastore. */
class CatalogTablesTest extends CommandTest {
  @BeforeAll
  static void createSamples() {
    sql("CREATE DATABASE shop");
    sql(
        "CREATE TABLE shop.samples (id INT, price STRING) STORED AS ORC PARTITIONED BY (dt"
            + " STRING)");
    sql("INSERT INTO shop.samples PARTITION (dt='1') VALUES (1, '1.5')");
    sql("INSERT INTO shop.samples PARTITION (dt='2') VALUES (2, '2.5'), (3, 'bad')");
  }

  @BeforeEach
  void configure() {
    config("'id'", PRICE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "(p FLOAT, ID INT, dt STRING) USING parquet PARTITIONED BY (dt)"})
  void writesOnePartitionAndLeavesTheOthers(String definition) {
    String table = "shop.features" + definition.length();
    if (!definition.isEmpty()) {
      sql("CREATE TABLE " + table + definition);
    }
    String command = "run --config @fg.json --input table:shop.samples --output table:" + table;
    fg(command + " --partition dt=1").succeeds();
    fg(command + " --partition dt=2 --on-bad-value quarantine").fails("--rejected");
    fg(command + " --partition dt=2 --on-bad-value default").succeeds();
    fg(command + " --partition dt=1").fails("already holds rows");
    fg(command + " --partition dt=1 --overwrite").succeeds();
    fg(command + " --partition dt=2 --overwrite").fails("'bad' is not a number");
    fg(command + " --partition dt=3 --overwrite").fails("The input is empty");
    fg(command + " --overwrite").fails("is partitioned: pass --partition dt=");
    assertThat(select("id, p, dt", table))
        .containsExactly(
            "{'id':1,'p':1.5,'dt':'1'}", "{'id':2,'p':2.5,'dt':'2'}", "{'id':3,'p':-1.0,'dt':'2'}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"USING parquet", "STORED AS PARQUET"})
  void replacesATableWithoutPartitions(String storage) {
    String table = "shop.plain" + storage.length();
    sql("CREATE TABLE " + table + " (p FLOAT, id INT) " + storage);
    sql("INSERT INTO " + table + " VALUES (9, 9)");
    fg("run --config @fg.json --input table:shop.samples --overwrite --on-bad-value quarantine"
            + " --rejected @aside --report @r.json --output table:"
            + table)
        .succeeds();
    assertThat(select("*", table)).containsExactly("{'p':1.5,'id':1}", "{'p':2.5,'id':2}");
    assertThat(list("")).contains("aside", "r.json", "r.html");
  }

  @Test
  void refusesWrongTargets() {
    sql("CREATE TABLE shop.narrow (id INT, p DOUBLE, extra INT) USING parquet");
    String command = "run --config @fg.json --input table:shop.samples --overwrite --output table:";
    fg(command + "shop.narrow")
        .fails("Column 'p' is float in this run, but double in table:shop.narrow", "'extra'");
    fg(command + "SHOP.Samples --force-delete-output-table").fails("it is the input");
    fg(command + "shop.x;drop").fails("is no table name");
    fg("check --config @fg.json --input table:shop.absent").fails("does not exist");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "USING parquet",
        "USING orc OPTIONS (partitionOverwriteMode 'static')",
        "USING csv",
        "USING parquet OPTIONS (partitionOverwriteMode 'static') CLUSTERED BY (id) INTO 2 BUCKETS",
        "USING parquet CLUSTERED BY (id) INTO 2 BUCKETS",
        "STORED AS ORC",
        "USING delta",
        "USING iceberg"
      })
  void dateKeyIsReadStrictlyAndOnlyItsPartitionIsTouched(String storage) {
    String table =
        (storage.contains("iceberg") ? "lake." : "")
            + "shop.dated"
            + storage.length()
            + storage.charAt(6);
    sql(
        "CREATE TABLE "
            + table
            + " (p FLOAT, id INT, day DATE) "
            + storage
            + " PARTITIONED BY (day)");
    writeParquet("in", "SELECT 1 id, 1 price");
    String command =
        "run --config @fg.json --input @in --output table:" + table + " --partition day=";
    fg(command + "20260101").succeeds();
    fg(command + "20260102").succeeds();
    fg(command + "2026-01-02").fails("already holds rows");
    fg(command + "20260132").fails("which is of type date");
    writeParquet("in", "SELECT 2 id, 2 price");
    fg(command + "20260102 --overwrite").succeeds();
    assertThat(select("id, day", table))
        .containsExactly("{'id':1,'day':'2026-01-01'}", "{'id':2,'day':'2026-01-02'}");
    writeParquet("in", "SELECT 2 id, 2 price WHERE false");
    fg(command + "20260102 --overwrite --allow-empty").succeeds();
    assertThat(select("id", table)).containsExactly("{'id':1}");
  }

  @Test
  void icebergWithHiddenPartitionsAndAChangedSpec() {
    sql(
        "CREATE TABLE lake.shop.hidden (id INT, p FLOAT, dt STRING) USING iceberg PARTITIONED BY"
            + " (dt)");
    String command =
        "run --config @fg.json --input table:shop.samples --on-bad-value default --overwrite"
            + " --output table:lake.shop.hidden --partition dt=";
    fg(command + "1").succeeds();
    fg(command + "2").succeeds();
    SharedSpark.spark().catalog().refreshTable("lake.shop.hidden");
    sql("ALTER TABLE lake.shop.hidden ADD PARTITION FIELD bucket(4, id)");
    fg(command + "2").succeeds();
    assertThat(select("id", "lake.shop.hidden"))
        .containsExactly("{'id':1}", "{'id':2}", "{'id':3}");
    sql(
        "CREATE TABLE lake.shop.daily (id INT, p FLOAT, t DATE) USING iceberg PARTITIONED BY"
            + " (days(t))");
    writeParquet("in", "SELECT 1 id, 1 price");
    for (String day : List.of("20260101", "20260102", "20260102")) {
      fg("run --config @fg.json --input @in --overwrite --output table:lake.shop.daily --partition"
              + " t="
              + day)
          .succeeds();
    }
    assertThat(select("t", "lake.shop.daily"))
        .containsExactly("{'t':'2026-01-01'}", "{'t':'2026-01-02'}");
    fg("run --config @fg.json --input table:lake.shop.hidden --bucketize-only --output @out"
            + " --partition dt=2")
        .succeeds();
    assertThat(rows("out/dt=2")).hasSize(2);
  }

  @Test
  void partitionOfTheInputMayLieAnywhere() {
    writeParquet("elsewhere", "SELECT 1 id, 1 price");
    sql(
        "CREATE TABLE shop.scattered (id INT, price INT, dt STRING) USING parquet PARTITIONED BY"
            + " (dt)");
    sql("ALTER TABLE shop.scattered ADD PARTITION (dt='1') LOCATION '" + folder + "/elsewhere'");
    fg("run --config @fg.json --input table:shop.scattered --output @elsewhere --overwrite")
        .fails("is or holds the input");
  }

  @Test
  void inputSchemaConvertsATableAndOptionsForFilesAreRefused() {
    sql(
        "CREATE TABLE texts USING parquet AS SELECT * FROM VALUES ('1', '2.50'), ('x', '3') AS"
            + " t(id, price)");
    config(
        "'id'",
        "{feature_name: 'p', feature_type: 'id_feature', expression: 'item:price', value_dim: 1}");
    String run = "run --config @fg.json --input table:texts --output @out ";
    fg(run + "--input-schema", "id int, price double").fails("'x'", "'id'");
    fg(run + "--input-schema", "cost double").fails("declares 'cost', which the input lacks");
    fg(run + "--no-header").fails("--no-header has no effect, because the input is a table");
    fg(run + "--on-bad-value quarantine --input-schema", "id int, price double").succeeds();
    assertThat(rows("out")).containsExactly("{'id':1,'p':'2.5'}");
  }

  @Test
  void leavesNoStaleStatistics() {
    sql("CREATE TABLE shop.counted USING parquet AS SELECT 1 id, 1F p");
    sql("ANALYZE TABLE shop.counted COMPUTE STATISTICS");
    fg("run --config @fg.json --input table:shop.samples --on-bad-value default --overwrite"
            + " --output table:shop.counted")
        .succeeds();
    assertThat(SharedSpark.json(sql("DESCRIBE EXTENDED shop.counted")))
        .noneMatch(line -> line.contains("1 rows"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1|STORED AS TEXTFILE|concat('a', char(10), 'b')",
        "2|STORED AS TEXTFILE|concat('a', char(1), 'b')",
        "3|STORED AS TEXTFILE|concat(char(92), 'N')",
        "4|ROW FORMAT DELIMITED FIELDS TERMINATED BY ',' STORED AS TEXTFILE|concat('a', ',', 'b')",
        "5|USING csv|concat('a', char(13), 'b')"
      })
  void textThatATableWouldSplitIsABadValue(int number, String storage, String text) {
    String table = "shop.text" + number;
    sql("CREATE TABLE " + table + " (note STRING, f STRING) " + storage);
    config("'note'", Fg.feature("id_feature", "expression: 'item:word', value_dim: 1"));
    writeParquet(
        "in",
        "SELECT 'n' note, concat('x', char(2), 'y') word UNION ALL SELECT 'n', "
            + text
            + " UNION ALL SELECT "
            + text
            + ", 'w'");
    String command = "run --config @fg.json --input @in --output table:" + table;
    fg(command).fails("the text table", table);
    assertThat(fg(command + " --on-bad-value quarantine --rejected @aside").succeeds().out())
        .contains("1 row (2 rejected)");
    assertThat(select("*", table)).containsExactly("{'note':'n','f':'x\\u0002y'}");
  }

  @Test
  void hivePartitionThatSharesItsFolderIsRefused() {
    sql("CREATE TABLE shop.shared (id INT, p FLOAT) STORED AS PARQUET PARTITIONED BY (dt STRING)");
    writeParquet("both", "SELECT 9 id, 9F p");
    sql(
        "ALTER TABLE shop.shared ADD PARTITION (dt='1') LOCATION '%1$s/both' PARTITION (dt='2') LOCATION '%1$s/both'"
            .formatted(folder));
    fg("run --config @fg.json --input table:shop.samples --output table:shop.shared --overwrite"
            + " --partition dt=1")
        .fails("also holds another partition");
    assertThat(rows("both")).containsExactly("{'id':9,'p':9.0}");
  }

  @Test
  void backfillCreatesItsTable() {
    write("in/dt=20260101/a.csv", "id,price\n1,1\n");
    write("in/dt=20260102/a.csv", "id,price\n2,2\n");
    fg("run --config @fg.json --input @in --output table:shop.filled --partition"
            + " dt=20260101..20260102")
        .succeeds();
    assertThat(select("id, dt", "shop.filled"))
        .containsExactly("{'id':'1','dt':'20260101'}", "{'id':'2','dt':'20260102'}");
  }

  private static List<String> select(String columns, String table) {
    SharedSpark.spark().catalog().refreshTable(table);
    return SharedSpark.json(sql("SELECT " + columns + " FROM " + table));
  }
}
