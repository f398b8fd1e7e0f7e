package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.spark.testing.Flaky;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadValuesTest extends CommandTest {
  @BeforeEach
  void writeInput() {
    config("'id'", PRICE);
    write("in", "id,price,note\n1,1,a\n2,two,\"b,c\"\n3,3,\n4,4,d\n");
  }

  @Test
  void failingNamesEverythingAndKeepsTheOldOutput() {
    run("--on-bad-value default").succeeds();
    run("--overwrite")
        .fails(
            "Feature 'p': bad value in column 'price': 'two' is not a number.",
            "id='2'",
            "--on-bad-value quarantine",
            "--on-bad-value default");
    assertThat(rows("out")).hasSize(4).contains("{'id':'2','p':-1.0}");
    assertThat(list("")).containsExactly("fg.json", "in", "out");
  }

  @Test
  void rejectedRowsCanBeMendedAndRunAgain() throws IOException {
    assertThat(run("--on-bad-value quarantine").succeeds().out()).contains("3 rows (1 rejected)");
    String rejected = read(part("out/_fg_rejected"));
    assertThat(rejected)
        .startsWith("_fg_reason,id,price,note\nFeature 'p'")
        .endsWith(",2,two,\"b,c\"\n");
    write(part("out/_fg_rejected"), rejected.replace(",two,", ",2,"));
    fg("run --config @fg.json --input @out/_fg_rejected --output @mended").succeeds();
    assertThat(rows("mended")).containsExactly("{'id':'2','p':2.0}");
  }

  @Test
  void countsAreExactThroughTaskRetries() throws IOException {
    Files.delete(folder.resolve("in"));
    writeParquet(
        "in",
        "SELECT id, if(id % 10 = 3, 'bad', string(id)) price, array(id) unread FROM range(0, 1000,"
            + " 1, 2)");
    config(
        "'id'",
        PRICE
            + ", {feature_name: 'f', feature_type: 'custom_feature', operator_name: 'Flaky',"
            + " expression: ['user:id']}");
    Flaky.FAILURES.set(0);
    Flaky.CREATED.set(0);
    run("--on-bad-value quarantine --batch-size 16").succeeds();
    assertThat(Flaky.FAILURES).hasValue(2);
    assertThat(Flaky.CREATED).as("compiled once, not for each task").hasValue(1);
    assertThat(rows("out")).hasSize(900).doesNotHaveDuplicates();
    assertThat(rows("out/_fg_rejected"))
        .hasSize(100)
        .doesNotHaveDuplicates()
        .allMatch(
            row -> row.matches("\\{'_fg_reason':'Feature.*'price':'bad','unread':\\[\\d*3]}"));
    assertThat(
            Stream.of(
                    "/run/rows_in",
                    "/run/rows_out",
                    "/run/rows_rejected",
                    "/features/0/count",
                    "/features/0/bad_rows")
                .map(report()::at)
                .map(JsonNode::asInt))
        .containsExactly(1000, 900, 100, 900, 100);
    fg("run --config @fg.json --input @out/_fg_rejected --output @again --on-bad-value quarantine"
            + " --rejected @still --allow-empty")
        .succeeds();
    assertThat(rows("still")).isEqualTo(rows("out/_fg_rejected"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "quarantine"})
  void pastTheLimitNothingIsPublished(String mode) {
    run("--max-bad-share 20% --rejected @aside --on-bad-value " + mode)
        .fails("1 of 4 rows are bad (25.0%)", "'two'");
    assertThat(list("")).containsExactly("fg.json", "in");
    run("--max-bad-share 0.25 --on-bad-value " + mode).succeeds();
  }

  @Test
  void emptyInputCannotWipeTheOutput() {
    run("--on-bad-value default").succeeds();
    for (String empty : List.of("id,price\n", "")) {
      write("in", empty);
      run("--overwrite").fails("The input is empty", "--allow-empty");
      assertThat(rows("out")).hasSize(4);
    }
    run("--overwrite --allow-empty").succeeds();
    assertThat(rows("out")).isEmpty();
  }

  @Test
  void overwriteSparesWhatIsNotAJobsOutput() throws IOException {
    writeParquet("data/day", "SELECT 1 id, 1 price");
    Files.createSymbolicLink(folder.resolve("link"), folder.resolve("data/day"));
    write("notes/todo.txt", "keep");
    write("mine/part-1.csv", "keep");
    String command = "run --config @fg.json --input @data/day --overwrite --output ";
    fg(command + "@data/day").fails("is or holds the input");
    fg(command + "@data").fails("is or holds the input");
    fg(command + "@link").fails("is or holds the input");
    fg(command + "@data/day/features").fails("lies in the input");
    fg(command + "@notes").fails("it holds 'todo.txt'");
    fg(command + "@notes/todo.txt").fails("it is a file");
    fg(command + "@out --report @fg.json").fails("which is not a report");
    fg(command + "@out --on-bad-value quarantine --rejected @notes").fails("it holds 'todo.txt'");
    fg(command + "@mine").fails("it holds 'part-1.csv'");
    writeParquet("features", "SELECT 1 id");
    fg(command + "@out --on-bad-value quarantine --rejected @features")
        .fails("no file of rejected rows");
    assertThat(read("notes/todo.txt")).isEqualTo("keep");
    assertThat(rows("data/day")).hasSize(1);
  }

  @Test
  void nextRunRestoresAfterADeathBetweenTheRenames() throws IOException {
    run("--on-bad-value default").succeeds();
    Files.move(folder.resolve("out"), folder.resolve(".out.fg-old"));
    write(".out.fg-new-1234/content/part-0", "half");
    run("--overwrite").fails("bad value");
    assertThat(rows("out")).hasSize(4);
    assertThat(list("")).containsExactly("fg.json", "in", "out");
  }
}
