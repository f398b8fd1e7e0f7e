package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that are listed are the files that are read. */
class ListingTest extends CommandTest {
  @BeforeEach
  void configure() {
    config("", PRICE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "jsonl", "parquet", "orc"})
  void partitionAndFolderValuesHoldInEveryFormat(String format) {
    save("in/dt=1/c=%E4%B8%8A%E6%B5%B7", format, 1);
    save("in/dt=1/c=a+b%2Fc%/HIVE_UNION_SUBDIR_1", format, 2);
    save("in/dt=1/c=__HIVE_DEFAULT_PARTITION__", format, 3);
    save("in/dt=2/c=x", format, 4);
    save("in/dt=1/_temporary/c=y", format, 5);
    write("in/dt=1/c=x/b.csv._COPYING_", "price\n6");
    for (String input : List.of("in", "in/dt=*", "in/*/*")) {
      read(input, "--partition dt=1 --reserves c").succeeds();
      assertThat(rows("out/dt=1"))
          .containsExactly("{'c':'a+b/c%','p':2.0}", "{'c':'上海','p':1.0}", "{'c':null,'p':3.0}");
    }
    fg("run --config @fg.json --input @in/dt=[2]/*/part-* --output @days --reserves dt").succeeds();
    assertThat(rows("days")).containsExactly("{'dt':'2','p':4.0}");
  }

  @Test
  void keyThatSelectsNothingIsNamed() {
    save("in/dt=1/region=cn", "csv", 1);
    assertThat(read("in", "--partition dt=1,regoin=cn").succeeds().err())
        .contains("is partitioned by dt, region", "Did you mean 'region'?");
  }

  @Test
  void filesBesidePartitionsAreReadOrNamed() {
    save("in/dt=1", "parquet", 1);
    save("in/late", "parquet", 2);
    read("in", "--partition dt=1").fails("in no folder dt=", "/late/part-");
    read("in", "--reserves dt").fails("in no folder dt=");
    read("in", "").succeeds();
    assertThat(rows("out")).hasSize(2);
  }

  @Test
  void partitionSelectsByADataColumnInItsType() {
    writeParquet("in", "SELECT id price, date_add(date'2026-01-01', int(id % 2)) dt FROM range(4)");
    read("in", "--partition dt=20260102").succeeds();
    assertThat(rows("out/dt=20260102")).containsExactly("{'p':1.0}", "{'p':3.0}");
    read("in", "--partition dt=202601").fails("which is of type date");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_delta_log/0.json",
        ".hoodie/hoodie.properties",
        "metadata/v1.metadata.json",
        "schema/schema-0"
      })
  void tableWithALogIsNeitherSourceNorTarget(String marker) {
    save("lake/dt=1", "parquet", 1);
    write("lake/" + marker, "{}");
    save("in", "csv", 1);
    for (String location : List.of("lake", "lake/dt=1", "lake/*/*.parquet")) {
      read(location, "").fails("table:db.name");
    }
    fg("run --config @fg.json --input @in --output @lake --partition dt=1 --overwrite")
        .fails("whose log alone");
    assertThat(rows("lake/dt=1")).hasSize(1);
  }

  @Test
  void streamsLogSaysWhichFilesCount() {
    write("in/a.csv", "price\n1\n");
    write("in/aborted.csv", "price\n2\n");
    write("in/_spark_metadata/0", "v1\n{\"path\":\"file:///elsewhere/a.csv\",\"action\":\"add\"}");
    read("in", "").succeeds();
    assertThat(rows("out")).containsExactly("{'p':1.0}");
  }

  @Test
  void manyFilesAreInspectedInTasks() {
    IntStream.range(0, 50)
        .forEach(i -> write("in/" + i, i % 2 == 0 ? "id,price\n1," + i : "price;id\n" + i + ";1"));
    read("in", "").succeeds();
    assertThat(rows("out")).hasSize(50).doesNotHaveDuplicates();
    write("in/x", "{\"price\": 1}");
    read("in", "").fails("in/x seems to be jsonl");
  }

  private Outcome read(String input, String options) {
    return fg("run --config @fg.json --overwrite --output @out --input @" + input + " " + options);
  }

  private void save(String name, String format, int price) {
    Path staged = folder.resolve("staged");
    SharedSpark.spark()
        .sql("SELECT " + price + " price")
        .write()
        .mode("overwrite")
        .option("header", true)
        .format(format.replace("jsonl", "json"))
        .save(staged.toString());
    Path file = Parts.in(staged).get(0);
    assertThat(folder.resolve(name).toFile().mkdirs()).isTrue();
    assertThat(file.toFile().renameTo(folder.resolve(name).resolve(file.getFileName()).toFile()))
        .isTrue();
  }
}
