package io.featuregen.spark.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiffTest extends CommandTest {
  @Test
  void sameFeaturesInOtherFormsAreNoDifference() {
    writeParquet(
        "a",
        "SELECT 1 id, 7L one, CAST(null AS float) none, 0.1F near, map('x', 1, 'y', 2) m, array(1,"
            + " 2) steps, double('NaN') odd");
    writeParquet(
        "b",
        "SELECT '1' ID, array(7) one, array_remove(array(1.0), 1.0) none, 0.10000001D near,"
            + " map('y', 2.0F, 'x', 1.0F) m, array(array(1), array(2)) steps, float('NaN') odd");
    assertThat(fg("diff @a @b --key id").succeeds().out())
        .contains("The tables are the same: compared 1 row in 6 columns.");
    assertThat(fg("diff @a @b --key id --tolerance 0").fails().out()).contains("near differs");
    fg("run " + SHOP + " --output @parquet").succeeds();
    fg("run " + SHOP + " --output @jsonl --output-format jsonl").succeeds();
    fg("diff @parquet @jsonl --key request_id").succeeds();
    fg("run " + SHOP + " --output @csv --output-format csv").succeeds();
    fg("diff @parquet @csv --key request_id").succeeds();
  }

  /** Each side is a cell of JSON or of CSV, or a SQL expression for Parquet. */
  @Test
  void noDifferenceIsMissed() {
    String cases =
        """
        json "red,blue"          ! json ["red","blue"]
        json "1;2"               ! sql  array(1, 2)
        json "[1,2]"             ! json [1,2]
        json "[1,2]"             ! sql  array(1, 2)
        json ""                  ! json null
        json ""                  ! sql  array_remove(array(1), 1)
        json 123456789           ! json 123456790
        json "01"                ! sql  1
        json {"a":1,"b":2}       ! sql  named_struct('a', 1)
        json {"a":1}             = sql  named_struct('a', 1, 'b', int(null))
        json [0.1,null]          = sql  array(0.1F, null)
        json "NaN"               = sql  float('NaN')
        json "2020-01-01T00:00Z" = sql  timestamp'2020-01-01 00:00:00Z'
        csv  1;2                 ! json [[1,2]]
        csv  1;2                 = json [[1],[2]]
        csv  1␃2                 ! json [[1],[2]]
        csv  1␃2;;3              = json [[1,2],[],[3]]
        csv  1␃2                 = sql  array(1, 2)
        csv  "red,blue"          ! json ["red","blue"]
        csv  a;b                 ! sql  array('a;b')
        csv  a:1;b:2             ! sql  map('a', 1, 'b', 2)
        csv  a:1.0␃b:2           = sql  map('a', 1F, 'b', 2F)
        csv  ""                  ! sql  string(null)
        csv  \\N                  ! sql  ''
        csv  007                 ! sql  7
        csv  1000000.5           ! sql  1000000
        csv  7.0                 = sql  7
        csv  true                = sql  true
        csv  "[1,2]"             = sql  array(1, 2)
        sql  1234567.5BD         ! sql  1234567.6BD
        sql  string(x'ff')       ! sql  string(x'fe')
        sql  struct(1 a, 2 b)    ! sql  struct(1 b, 2 a)
        """;
    Map<String, List<String[]>> byFormats =
        cases
            .lines()
            .map(
                line ->
                    line.split("(?<=^\\w{3,4}) +| +(?=[!=] )|(?<= [!=]) |(?<= [!=] \\w{3,4}) +"))
            .collect(groupingBy(parts -> parts[0] + parts[3]));
    byFormats.forEach(
        (formats, lines) -> {
          writeCells(
              "left" + formats, lines.get(0)[0], lines.stream().map(parts -> parts[1]).toList());
          writeCells(
              "right" + formats, lines.get(0)[3], lines.stream().map(parts -> parts[4]).toList());
          for (String sides : List.of("@left# @right#", "@right# @left#")) {
            String out = fg("diff --key id " + sides.replace("#", formats)).out();
            for (int i = 0; i < lines.size(); i++) {
              assertThat(out.contains("c" + i + "_ differs"))
                  .as("%s: %s", List.of(lines.get(i)), out)
                  .isEqualTo(lines.get(i)[2].equals("!"));
            }
          }
        });
  }

  @Test
  void cellsOfAMixedJsonColumnKeepTheirTypes() {
    write(
        "a",
        "{\"id\":1,\"c\":[1,2]}\n"
            + "{\"id\":2,\"c\":\"x\"}\n"
            + "{\"id\":3,\"c\":0.5}\n"
            + "{\"id\":4,\"c\":123456789}\n");
    write(
        "b",
        "{\"id\":1,\"c\":\"[1,2]\"}\n"
            + "{\"id\":2,\"c\":\"x\"}\n"
            + "{\"id\":3,\"c\":0.50}\n"
            + "{\"id\":4,\"c\":123456790}\n");
    assertThat(fg("diff @a @b --key id").fails().out())
        .contains("c differs in 2 rows", "id=1", "id=4");
  }

  private void writeCells(String name, String format, List<String> cells) {
    Function<String, String> joined =
        pattern ->
            IntStream.range(0, cells.size())
                .mapToObj(
                    i -> pattern.formatted("c" + i + "_", cells.get(i).replace('␃', '\u0003')))
                .collect(joining(","));
    switch (format) {
      case "json" -> write(name, "{\"id\":1," + joined.apply("\"%s\":%s") + "}\n");
      case "csv" -> write(name, "id," + joined.apply("%s") + "\n1," + joined.apply("%2$s") + "\n");
      default -> writeParquet(name, "SELECT 1 id, " + joined.apply("%2$s %1$s"));
    }
  }

  @Test
  void textThatLooksLikeNumbersIsComparedAsText() {
    writeParquet("typed", "SELECT 1 id, '1e5' a, '1.0' b, '12e3456' c, '1234567.1' d");
    write("one.csv", "id,a,b,c,d\n1,1e5,1.0,12e3456,1234567.1\n");
    write("other.csv", "id,a,b,c,d\n1,100000,1,98e7654,1234567.2\n");
    assertThat(fg("diff @typed @other.csv --key id").fails().out())
        .contains("a differs", "b differs", "c differs", "d differs");
    assertThat(fg("diff @one.csv @other.csv --key id").fails().out())
        .contains("a differs", "b differs", "c differs")
        .doesNotContain("d differs");
  }

  @Test
  void showsWhatDiffersWithItsKeys() {
    writeParquet("a", "SELECT id, 9007199254740992 + id % 2 hash, 1 mine FROM range(10)");
    writeParquet(
        "b",
        "SELECT id, 9007199254740992 hash FROM range(2, 11) UNION ALL SELECT 4, 9007199254740992");
    Outcome outcome = fg("diff @a @b --key id").fails("1 key named several rows");
    assertThat(outcome.out())
        .contains(
            "1 column only in",
            "2 rows only in " + folder + "/a",
            "2 rows only in " + folder + "/b",
            "hash differs in 4 rows (50.0%)",
            "id=3: 9007199254740993 vs 9007199254740992");
    fg("diff @a @b --key di").fails("Did you mean 'id'?");
  }
}
