package io.featuregen.spark.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.featuregen.spark.testing.LoopbackMaxCompute.Fault;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tables and partitions as sources and targets. */
class MaxComputeTest extends LoopbackTest {

  @Test
  void createsTableAndPartitionAndRerunsHarmlessly() {
    odps(WRITE + " --lifecycle 7").succeeds();
    assertThat(server.log)
        .contains(
            "CREATE TABLE IF NOT EXISTS `p`.`t` (`id` BIGINT,`p` FLOAT) PARTITIONED BY (`dt`"
                + " STRING) LIFECYCLE 7;");
    odps(WRITE).fails("already holds rows");
    odps(WRITE + " --overwrite").succeeds();
    assertHoldsEachRowOnce();
  }

  @Test
  void shuffledRowsAndTheTrainersConfigGoWithATable() throws IOException {
    odps(WRITE + " --shuffle-by id --trainer torcheasyrec --report @report").succeeds();
    assertHoldsEachRowOnce();
    assertThat(
            server.tables.get("t").partitions().get("dt=1").stream()
                .map(record -> (Long) record.get(0))
                .limit(10))
        .anyMatch(id -> id > 10);
    assertThat(read("report/_fg_pipeline.config"))
        .contains("\"odps://p/tables/t/dt=1\"", "OdpsDataset");
  }

  @Test
  void failedRunLeavesThePartition() {
    odps(WRITE).succeeds();
    writeParquet("in", "SELECT id, if(id = 9, 'bad', '1') price FROM range(0, 10, 1, 2)");
    odps(WRITE + " --overwrite").fails("'bad' is not a number");
    writeParquet("in", "SELECT 1L id, 1 price WHERE false");
    odps(WRITE + " --overwrite").fails("The input is empty");
    odps(WRITE + " --force-delete-output-table").fails("The input is empty");
    writeParquet("in", "SELECT -9223372036854775808L id, 1 price");
    odps(WRITE + " --overwrite").fails("column 'id' cannot hold '-9223372036854775808'");
    odps(WRITE + " --force-delete-output-table").fails("column 'id' cannot hold");
    writeParquet("in", "SELECT 1L id, 'bad' price");
    odps(WRITE + " --force-delete-output-table").fails("'bad' is not a number");
    assertHoldsEachRowOnce();
    writeParquet("in", "SELECT 1L id, 1 price WHERE false");
    odps(WRITE + " --overwrite --allow-empty").succeeds();
    assertThat(server.tables.get("t").partitions().get("dt=1")).isEmpty();
  }

  @Test
  void existingTableIsMatchedByName() {
    server.execute("CREATE TABLE `p`.`t` (`p` DOUBLE,`id` BIGINT) PARTITIONED BY (`dt` STRING);");
    odps(WRITE).fails("Column 'p' is FLOAT in this run, but DOUBLE in odps://p/t");
    odps(WRITE + " --force-delete-output-table --reserves absent").fails("Reserve 'absent'");
    assertThat(server.log).noneMatch(line -> line.startsWith("DROP"));
    odps(WRITE + " --force-delete-output-table").succeeds();
    config("'id'", PRICE.replace("item:price", "item:p"));
    odps("run --config @fg.json --input odps://p/t --output odps://P/T --force-delete-output-table")
        .fails("it is the input");
    server.execute("CREATE TABLE `p`.`swapped` (`p` FLOAT,`id` BIGINT);");
    odps("run --config @fg.json --input odps://p/t --output odps://p/swapped").succeeds();
    assertThat(server.tables.get("swapped").partitions().get(""))
        .hasSize(1000)
        .anyMatch(record -> Arrays.equals(record.toArray(), new Object[] {2.5f, 5L}));
  }

  @Test
  void readsOnlyWhatItNeedsAndCountsTheRows() {
    odps(WRITE).succeeds();
    odps(WRITE.replace("dt=1", "dt=2")).succeeds();
    config(
        "",
        "{feature_name: 'f', feature_type: 'combo_feature', expression: ['user:dt', 'user:id'],"
            + " value_dim: 1}");
    String read =
        "run --config @fg.json --input odps://p/t --output @out --partition dt=2 --overwrite"
            + " --split-size 0.01";
    server.inject("data", List.of(Fault.THREE_ROWS, Fault.SERVER_ERROR, Fault.NO_ROWS));
    server.inject("downloadid", List.of(Fault.THROTTLED, Fault.UNAVAILABLE));
    odps(read).succeeds();
    assertThat(rows("out/dt=2")).hasSize(1000).doesNotHaveDuplicates().contains("{'f':'2_999'}");
    assertThat(server.log)
        .filteredOn(line -> line.startsWith("data "))
        .hasSizeGreaterThan(6)
        .allMatch(line -> line.contains("columns=id,") && line.contains("dt=2"));
    server.inject("data", Collections.nCopies(100, Fault.NO_ROWS));
    odps(read.replace("0.01", "100")).fails("the download ended after 0 of 1000 rows");
    odps(read.replace("dt=2", "dt=3")).fails("has no partition dt=3");
  }

  @Test
  void createTableDoesOnlyThat() {
    String command =
        "create-table --config @fg.json --input @in --output odps://p/t --partitioned-by dt,region";
    assertThat(fg(command + " --print-ddl").succeeds().out())
        .contains("PARTITIONED BY (`dt` STRING,`region` STRING);");
    odps(command).succeeds();
    odps(command).succeeds();
    assertThat(server.tables.get("t").partitions()).isEmpty();
  }

  @Test
  void mistakesGetPlainMessagesWithoutSecrets() {
    fg(WRITE).fails("pass --odps-endpoint");
    fg(WRITE + " " + server.endpoints()).fails("ALIBABA_CLOUD_ACCESS_KEY_ID");
    odps("check --config @fg.json --input odps://p/absent").fails("odps://p/absent does not exist");
    assertThat(
            odps(WRITE + " --conf spark.hadoop.odps.access.id=wrong-id")
                .fails("does not accept the access key")
                .err())
        .doesNotContain("wrong-id");
    server.inject("uploads", List.of(Fault.DENIED));
    odps(WRITE).fails("permission is denied");
    server.inject("commit", Collections.nCopies(100, Fault.THROTTLED));
    odps(WRITE + " --odps-timeout 2").fails("busy or silent for 2 s");
  }

  @Test
  void namesCannotInjectSql() {
    odps(WRITE.replace("dt=1", "dt=1');DROP")).fails("--partition takes");
    odps(WRITE.replace("p/t", "p/t`;DROP")).fails("is no MaxCompute table");
    config("", PRICE.replace("'p'", "'p` STRING);--'"));
    odps(WRITE).fails("cannot be written to MaxCompute");
    assertThat(server.log).isEmpty();
  }

  @Test
  void schemaCanBeNamed() {
    odps(WRITE.replace("p/t", "p/s/t")).succeeds();
    assertThat(server.tables).containsOnlyKeys("s.t");
    assertThat(
            odps("run --config @fg.json --input odps://p/s/tables/t --output @out --bucketize-only")
                .succeeds()
                .out())
        .contains("1,000 rows");
  }

  @Test
  void rejectedRowsAreExactWhereOneTaskHasSeveralPartitions() {
    write(
        "in.csv",
        "id,price\n"
            + IntStream.range(0, 600)
                .mapToObj(i -> i + (i % 2 == 0 ? ",1\n" : ",x\n"))
                .collect(joining()));
    assertThat(
            odps(WRITE.replace("@in", "@in.csv")
                    + " --on-bad-value quarantine --rejected @aside --split-size 0.000016")
                .succeeds()
                .out())
        .contains("300 rows (300 rejected)");
    assertThat(
            SharedSpark.spark()
                .read()
                .option("header", true)
                .csv(folder + "/aside")
                .select("id")
                .distinct()
                .count())
        .isEqualTo(300);
  }

  @Test
  void locationMayNameItsPartitionsAsTorchEasyRecDoes() {
    for (String hour : List.of("1", "2", "3")) {
      odps("run --config @fg.json --input @in --output odps://p/tables/s.t/dt=1/hr=" + hour)
          .succeeds();
    }
    assertThat(server.tables.get("s.t").partitions())
        .containsOnlyKeys("dt=1,hr=1", "dt=1,hr=2", "dt=1,hr=3");
    String read = READ.replace("odps://p/t", "odps://p/tables/s.t/dt=1/hr=1&dt=1/hr=3");
    odps(read + " --reserves hr").succeeds();
    assertThat(rows("out")).hasSize(2000).noneMatch(row -> row.contains("'hr':'2'"));
    odps(read + " --partition dt=2").fails("contradict each other");
    odps(read.replace("hr=3", "hour=3")).fails("its partition keys are [dt, hr]");
  }

  @Test
  void partitionKeysHaveTheirTypes() {
    server.execute("CREATE TABLE `p`.`t` (`id` BIGINT,`p` FLOAT) PARTITIONED BY (`dt` BIGINT);");
    odps(WRITE).succeeds();
    odps(READ.replace("p/t", "p/t/dt=01") + " --reserves id,dt").succeeds();
    assertThat(rows("out")).hasSize(1000).contains("{'id':0,'dt':1,'p':0.0}");
    odps(READ.replace("@out", "@one") + " --partition id=7 --reserves dt").succeeds();
    assertThat(rows("one/id=7")).containsExactly("{'dt':1,'p':3.5}");
  }

  @Test
  void viewsAndDeltaTablesGetTheStatementThatCopiesThem() {
    odps(WRITE).succeeds();
    server.descriptions.put("t", JsonNodeFactory.instance.objectNode().put("isVirtualView", true));
    odps(READ)
        .fails("is a view", "CREATE TABLE `p`.`t_copy` LIFECYCLE 7 AS SELECT * FROM `p`.`t`;");
    server.descriptions.put(
        "t",
        JsonNodeFactory.instance
            .objectNode()
            .put("Reserved", "{\"Transactional\": true, \"PrimaryKey\": [\"id\"]}"));
    odps(READ).fails("is a Delta table", "CREATE TABLE");
    odps(WRITE + " --overwrite").fails("it is a Delta table");
  }

  @Test
  void everyCoreGetsASplitAndNoUrlNamesAThousandColumns() {
    List<String> names = IntStream.range(0, 1000).mapToObj(i -> "user_click_count_" + i).toList();
    table(
        "t",
        "p FLOAT, unread INT, " + String.join(" INT, ", names) + " INT",
        Stream.generate(() -> new Object[] {1f, 2, 3}).limit(200).toArray(Object[][]::new));
    odps(READ + " --reserves " + String.join(",", names)).succeeds();
    assertThat(
            SharedSpark.spark()
                .read()
                .parquet(folder + "/out")
                .where("user_click_count_0 = 3")
                .count())
        .isEqualTo(200);
    assertThat(server.log)
        .filteredOn(line -> line.startsWith("data "))
        .hasSize(2)
        .noneMatch(line -> line.contains("columns"));
  }
}
