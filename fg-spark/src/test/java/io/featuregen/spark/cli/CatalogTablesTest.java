package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.spark.testing.SharedSpark;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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

  private static List<String> select(String columns, String table) {
    SharedSpark.spark().catalog().refreshTable(table);
    return SharedSpark.json(sql("SELECT " + columns + " FROM " + table));
  }

  private static Dataset<Row> sql(String statement) {
    return SharedSpark.spark().sql(statement);
  }
}
