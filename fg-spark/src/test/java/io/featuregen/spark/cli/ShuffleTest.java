package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.assertj.core.api.Assertions.within;

import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ShuffleTest extends CommandTest {
  private static final String FEATURES =
      PRICE
          + ", {feature_name: 's', feature_type: 'sequence_id_feature', expression: 'user:steps',"
          + " default_value: '0'}, {feature_name: 'w', feature_type: 'id_feature', expression:"
          + " 'user:weights', weighted: true, hash_bucket_size: 9223372036854775807}";
  private static final String ROWS =
      "SELECT id, nullif(id div 7 %% 300, 5) request, named_struct('n', id) extra, if(id %% 9 = 0,"
          + " null, -id / 3) price, concat(id div 7, ';长,x;', repeat('y', id div 7 %% 20)) steps,"
          + " map(string(id), 0.5, 'b', -1.0) weights FROM range(0, 3000, 1, 3) %s";

  @BeforeEach
  void writeSamples() {
    config("'id', 'request', 'extra'", FEATURES);
    writeParquet("in", ROWS.formatted(""));
  }

  @Test
  void groupsStayWholeInAnOrderThatOnlyTheSeedChanges() throws IOException {
    fg("run --config @fg.json --input @in --output @plain").succeeds();
    run("--shuffle-by request").succeeds();
    assertThat(rows("out")).isEqualTo(rows("plain"));
    assertThat(report().at("/run/rows_out").asInt()).isEqualTo(3000);
    assertThat(report().at("/features/0/missing").asInt()).isEqualTo(334);
    List<List<Row>> files = files();
    assertGroupsAreWhole(files);
    List<Row> order = files.stream().flatMap(List::stream).toList();
    long ascending =
        IntStream.range(1, order.size())
            .filter(i -> order.get(i).getLong(1) > order.get(i - 1).getLong(1))
            .count();
    assertThat(ascending).isBetween(120L, 180L);

    writeParquet("in", ROWS.formatted("DISTRIBUTE BY id % 5 SORT BY price"));
    run("--shuffle-by request --overwrite --batch-size 100 --output-files 7").succeeds();
    files = files();
    assertGroupsAreWhole(files);
    assertThat(files)
        .hasSize(7)
        .allSatisfy(file -> assertThat(file.size()).isCloseTo(3000 / 7, within(14)));
    assertThat(files.stream().flatMap(List::stream)).containsExactlyElementsOf(order);

    run("--shuffle-by request --overwrite --seed 1").succeeds();
    assertThat(files().stream().flatMap(List::stream).toList()).isNotEqualTo(order).hasSize(3000);
  }

  @Test
  void keyNeedNotBeReservedAndRejectedRowsAreCounted() throws IOException {
    write("in.csv", "request,price\na,1\nb,x\na,3\nb,4\n");
    config("", PRICE);
    fg("run --config @fg.json --input @in.csv --output @out --shuffle-by REQUEST --output-files 3"
            + " --output-format csv --on-bad-value quarantine")
        .succeeds();
    assertThat(
            Parts.in(folder.resolve("out")).stream()
                .map(file -> contentOf(file.toFile()).lines().sorted().toList()))
        .containsExactlyInAnyOrder(List.of("p"), List.of("1.0", "3.0", "p"), List.of("4.0", "p"));
    assertThat(report().at("/run/rows_rejected").asInt()).isEqualTo(1);
    assertThat(read(part("out/_fg_rejected"))).contains("b,x");
  }

  @Test
  void hugeGroupLeavesTheOtherFilesEven() {
    config("", PRICE);
    writeParquet("in", "SELECT if(id < 90, id, null) user, id price FROM range(490)");
    run("--shuffle-by user --output-files 4").succeeds();
    List<Long> sizes =
        Parts.in(folder.resolve("out")).stream()
            .map(file -> SharedSpark.spark().read().parquet(file.toString()).count())
            .sorted()
            .toList();
    assertThat(sizes).hasSize(4).allMatch(rows -> rows >= 15);
    assertThat(sizes.stream().mapToLong(Long::longValue).sum()).isEqualTo(490);
  }

  @Test
  void refusesWhatCannotGroupRows() {
    run("--shuffle-by requets").fails("Did you mean 'request'?");
    run("--shuffle-by extra").fails("a column of single values");
    run("--seed 1").fails("only with --shuffle-by");
  }

  private List<List<Row>> files() {
    return Parts.in(folder.resolve("out")).stream()
        .sorted()
        .map(
            file ->
                SharedSpark.spark()
                    .read()
                    .parquet(file.toString())
                    .selectExpr("id", "nvl(request, -1)")
                    .collectAsList())
        .toList();
  }

  private static void assertGroupsAreWhole(List<List<Row>> files) {
    List<Long> runs = new ArrayList<>();
    for (List<Row> file : files) {
      IntStream.range(0, file.size())
          .filter(i -> i == 0 || file.get(i).getLong(1) != file.get(i - 1).getLong(1))
          .forEach(i -> runs.add(file.get(i).getLong(1)));
    }
    assertThat(runs).hasSize(300).doesNotHaveDuplicates();
  }
}
