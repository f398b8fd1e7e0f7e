package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.aliyun.odps.data.Record;
import io.featuregen.core.testing.Fg;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values on their way to and from MaxCompute. */
class MaxComputeValuesTest extends LoopbackTest {
  private static final String COPY =
      "run --config @fg.json --input odps://p/in --output odps://p/t";

  @Test
  void everyTypeGoesThereAndBack() {
    writeParquet(
        "in",
        """
        SELECT 1 id, '1' price, 1Y t, 2S s, 0.5D d, true b, '中' x, x'00ff' bin, 1.230000000000000001BD n, date'1999-12-31' day,
          timestamp'2024-03-10 02:30:00.123456' ts, array(array('a', null)) a, map('k', array(1.5F)) m, named_struct('i', 1, 'from', 'x') st,
          map_from_entries(transform(sequence(40, 1), i -> (string(i), i))) ordered
        UNION ALL SELECT 2, null, null, null, null, null, null, null, null, null, null, null, null, null, null
        """);
    config(
        "'id', 'price', 't', 's', 'd', 'b', 'x', 'bin', 'n', 'day', 'ts', 'a', 'm', 'st',"
            + " 'ordered'",
        PRICE);
    odps(WRITE).succeeds();
    odps("run --config @fg.json --input odps://p/t --output @back").succeeds();
    odps(
            "run --config @fg.json --input odps://p/t --output @queried",
            "--sql",
            "SELECT * FROM input")
        .succeeds();
    run("").succeeds();
    assertThat(rows("back")).isEqualTo(rows("out")).isEqualTo(rows("queried"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --no-bucketize"})
  void featuresAreThoseOfAParquetRun(String options) {
    odps("run " + SHOP + " --output odps://p/t" + options).succeeds();
    fg("run " + SHOP + " --output @out" + options).succeeds();
    odps("diff odps://p/t @out --key request_id --tolerance 0").succeeds();
  }

  @Test
  void textThatIsNotUtf8StaysBytesAtAnyDepth() {
    byte[] one = {(byte) 0xFE};
    byte[] other = {(byte) 0xFF};
    table("in", "ids ARRAY<STRING>", new Object[] {new ArrayList<>(List.of(one, other))});
    config("'ids'", Fg.feature("id_feature", "expression: 'user:ids', hash_bucket_size: 1000000"));
    odps(COPY).succeeds();
    Record written = server.tables.get("t").partitions().get("").get(0);
    assertThat(((List<?>) written.get("ids")).toArray()).isEqualTo(new byte[][] {one, other});
    assertThat((List<?>) written.get("f")).hasSize(2).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --force-delete-output-table"})
  void reservesArriveUnchanged(String options) {
    server.tunnel.shiftsDates = true;
    Object[] row = {
      Instant.ofEpochSecond(1, 123_456_789),
      Instant.parse("1900-01-01T00:00:00.5Z").atZone(ZoneId.systemDefault()),
      new BigDecimal("10000000000000000000000000.5"),
      new HashMap<>(Map.of(1L, LocalDateTime.of(2020, 1, 1, 0, 0, 0, 1))),
      1e25f
    };
    table(
        "in",
        "ts TIMESTAMP, old DATETIME, price DECIMAL, m MAP<BIGINT,TIMESTAMP_NTZ>",
        Arrays.copyOf(row, 4));
    config("'*'", PRICE);
    odps(COPY + options).succeeds();
    assertThat(server.tables.get("t").partitions().get("").get(0).toArray()).isEqualTo(row);
  }

  @Test
  void digitsThatTheTargetWouldLoseMakeABadRow() {
    table(
        "in",
        "ts TIMESTAMP, price DECIMAL",
        new Object[] {Instant.ofEpochSecond(1, 5), BigDecimal.ONE},
        new Object[] {Instant.EPOCH, new BigDecimal("1e25")},
        new Object[] {Instant.EPOCH, BigDecimal.TEN});
    config("'*'", PRICE);
    String line = "run --config @fg.json --input odps://p/in --output @out --overwrite";
    odps(line).fails("Column 'ts' holds '1970-01-01T00:00:01.000000005Z'", "--input-schema");
    assertThat(odps(line + " --on-bad-value default").succeeds().out())
        .contains("1 row (2 rejected)");
    odps(line, "--input-schema", "ts string, price string").succeeds();
    assertThat(rows("out").toString())
        .contains("01.000000005Z", "'price':'10000000000000000000000000','p':1.0E25");
    odps(line + " --reserves ts", "--input-schema", "ts timestamp").succeeds();
    assertThat(rows("out")).hasSize(3);
    table("t", "price DECIMAL(38,18), p FLOAT");
    assertThat(
            odps(COPY + " --reserves price --on-bad-value default --rejected @aside")
                .succeeds()
                .out())
        .contains("2 rows (1 rejected)");
  }

  @Test
  void stringAboveTheLimitIsNamed() {
    writeParquet("in", "SELECT array(repeat('x', 9000000)) id, 1 price");
    odps(WRITE).fails("column 'id' cannot hold 'xxx");
  }
}
