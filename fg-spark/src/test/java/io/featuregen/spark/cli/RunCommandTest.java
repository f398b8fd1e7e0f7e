package io.featuregen.spark.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.testing.Fg;
import io.featuregen.core.testing.Shared;
import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunCommandTest extends CommandTest {
  @Test
  void exampleRunsTwice() {
    fg("run " + SHOP + " --output @out").succeeds();
    fg("run " + SHOP + " --output @out").fails("already exists. Pass --overwrite");
    Outcome again = fg("run " + SHOP + " --output @out --overwrite --debug").succeeds();
    assertThat(again.out()).matches("Wrote 200 rows with 10 features in \\d+\\.\\d s to .*out\\R");
    assertThat(again.err()).contains("Row 1  request_id=1", "<- city=");
    assertThat(rows("out")).hasSize(200);
    assertThat(list("")).containsExactly("out");
  }

  @Test
  void criteoSample() {
    fg("run --config ../conf/criteo.json --output @out --input "
            + Shared.path("data/criteo_sample.txt"))
        .succeeds();
    assertThat(rows("out")).hasSize(200).noneMatch(row -> row.contains("null"));
  }

  @Test
  void alimamaSampleAsSequences() throws IOException {
    List<String[]> lines =
        Files.readAllLines(Shared.path("data/alimama_sampled_train.txt")).stream()
            .map(line -> line.split(",", -1))
            .toList();
    write(
        "in",
        "label,cate,h__cate,h__brand\n"
            + lines.stream()
                .map(
                    cells ->
                        String.join(
                            ",",
                            cells[266],
                            cells[260],
                            String.join(";", Arrays.copyOfRange(cells, 50, 100)),
                            String.join(";", Arrays.copyOfRange(cells, 100, 150))))
                .collect(joining("\n")));
    config(
        "'label'",
        """
        {sequence_name: 'h', sequence_length: 20, features: [
          {feature_name: 'pair', feature_type: 'combo_feature', expression: ['item:cate', 'item:brand'], value_dim: 1, hash_bucket_size: 1000, default_value: '0'},
          {feature_name: 'cross', feature_type: 'combo_feature', expression: ['user:cate', 'item:brand'], value_dim: 1, default_value: '0'}]}
        """);
    run("").succeeds();
    assertThat(rows("out"))
        .hasSameSizeAs(lines)
        .anyMatch(row -> row.contains("['" + lines.get(0)[260] + "_" + lines.get(0)[100] + "',"));
    assertThat(report().at("/features/0/truncated_rows").asInt()).isEqualTo(lines.size());
  }

  @Test
  void binningInTwoStepsEqualsOne() {
    fg("run " + SHOP + " --output @whole").succeeds();
    fg("run " + SHOP + " --output @raw --no-bucketize --output-format orc").succeeds();
    fg("run --config ../conf/shop/torcheasyrec.json --input @raw --output @binned --bucketize-only")
        .succeeds();
    assertThat(rows("binned")).isEqualTo(rows("whole"));
  }

  @Test
  void mergedAndTextOutputs() throws IOException {
    write("in", "p,price,tags\n\"a \"\"b\"\" \",1.5,x;y\u001dz\n");
    config(
        "'p'",
        PRICE
            + ", {feature_name: 'a', feature_type: 'sequence_id_feature', expression: 'item:tags',"
            + " default_value: '0'}");
    run("").fails("--reserves \"p as raw_p\"");
    run("--output-merged-str").succeeds();
    assertThat(rows("out"))
        .containsExactly("{'p':'a \\'b\\' ','features':'1.5\\u0002x\\u0003y\\u0004z'}");
    run("--overwrite --output-format csv --reserves", "p as q").succeeds();
    assertThat(read("out/" + list("out").get(list("out").size() - 1)))
        .isEqualTo("q,a,p\n\"a \"\"b\"\" \",x;y\u0003z,1.5\n");
    run("--overwrite --output-format jsonl --reserves=").succeeds();
    assertThat(read("out/" + list("out").get(list("out").size() - 1)))
        .isEqualTo("{\"a\":[[\"x\"],[\"y\",\"z\"]],\"p\":1.5}\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void reservesComeThroughBitForBit(String format) {
    writeParquet(
        "in",
        """
        SELECT 1 price, timestamp'2024-03-10 02:30:00.123456' t, date'1500-01-01' d, 12345678901234567890.123456789012345678BD n,
          map('k', array(1, null)) m, named_struct('a', x'00ff', 'b', -0.0D) s, 9007199254740993 l
        UNION ALL SELECT 2, null, null, null, null, null, null
        """);
    config("'t', 'd', 'n', 'm', 's', 'l'", PRICE);
    run("--output-format " + format + " --conf spark.sql.session.timeZone=Asia/Shanghai")
        .succeeds();
    assertThat(
            SharedSpark.json(
                SharedSpark.spark().read().format(format).load(folder + "/out").drop("p")))
        .isEqualTo(
            SharedSpark.json(SharedSpark.spark().read().parquet(folder + "/in").drop("price")));
  }

  @Test
  void partitionIsReadAndWrittenAlone() {
    writeParquet("in/dt=0101", "SELECT 1 price");
    writeParquet("in/dt=0102", "SELECT 2 price");
    config(
        "'dt'",
        PRICE
            + ", {feature_name: 'day', feature_type: 'id_feature', expression: 'context:dt',"
            + " value_dim: 1}");
    run("--partition dt=0101").succeeds();
    run("--partition dt=0102").succeeds();
    run("--partition dt=0102 --overwrite").succeeds();
    assertThat(rows("out/dt=0101")).containsExactly("{'day':'0101','p':1.0}");
    assertThat(rows("out/dt=0102")).containsExactly("{'day':'0102','p':2.0}");
    assertThat(
            fg("run --config @fg.json --input @in/dt=0101 --output @other --partition dt=0102"
                    + " --reserves price")
                .err())
        .contains("the input lies in dt=0101");
    run("--partition dt=0103").fails("has no partition dt=0103");
    run("--partition ds=0101").fails("is partitioned by dt");
    run("--overwrite").fails("Pass --partition");
    run("--partition dt=../x").fails("--partition takes");
    run("--partition dt=${bizdate}").fails("still holds ${bizdate}");
  }

  @Test
  void faultsOfConfigAndColumnsAreListedTogether() {
    write("in", "prise\n1\n");
    config("", PRICE + ", {feature_name: 'x', feature_type: 'raw'}");
    run("").fails("2 problems", "'feature_type' is 'raw'", "Did you mean 'prise'?");
    fg("run --config @fg.json --input @absent --output @out")
        .fails("'feature_type' is 'raw'", "absent does not exist");
    fg("run --config @absent.json --input @in --output @out").fails("There is no config file");
    fg("run --confg x").fails("See 'fg run --help'.");
  }

  @Test
  void oddPathsStayPaths() {
    writeParquet("in [1]{a}", "SELECT 1 price");
    config("", PRICE);
    fg(
            "run --config file://@fg.json",
            "--input",
            folder + "/in [1]{a}",
            "--output",
            folder + "/o u%20t*")
        .succeeds();
    assertThat(list("o u%20t*")).contains("_SUCCESS", "_fg_report.json");
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "check", "preview", "fit", "diff", "create-table"})
  void helpHasAnExample(String command) {
    assertThat(fg(command + " --help").succeeds().out())
        .contains("Example", "  fg " + command + " ");
  }

  @Test
  void previewAndDebugBindAsTheRunDoes() {
    write("in", "features,price\nx,1\n");
    config("'features', 'dt'", PRICE);
    assertThat(run("--debug --partition dt=1").succeeds().err()).contains("Row 1  features=x");
    fg("preview --config @fg.json --input @in --partition dt=1").succeeds();
  }

  @Test
  void borrowedTextCountsTowardsTheSizeOfABatch() {
    writeParquet(
        "in",
        "SELECT concat('k:', repeat('v', 700), id) m, repeat('k;', 49) || 'k' s FROM range(0, 4096,"
            + " 1, 1)");
    config(
        "",
        Fg.feature(
            "sequence_lookup_feature",
            "map: 'user:m', key: 'item:s', need_discrete: true, default_value: '0'"));
    assertThat(run("--batch-size 4096").succeeds().out()).contains("4,096 rows");
  }

  @Test
  void filesAreCutAtSparksLimitOfRecords() {
    writeParquet("in", "SELECT id price FROM range(0, 25, 1, 1)");
    config("'price'", PRICE);
    run("--conf spark.sql.files.maxRecordsPerFile=10").succeeds();
    assertThat(
            Parts.in(folder.resolve("out")).stream().map(file -> SharedSpark.parquet(file).size()))
        .containsExactly(10, 10, 5);
    assertThat(rows("out"))
        .doesNotHaveDuplicates()
        .allMatch(row -> row.matches("\\{'price':(\\d+),'p':\\1.0}"));
  }
}
