package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.spark.testing.LoopbackMaxCompute;
import io.featuregen.spark.testing.SdkRecords;
import io.featuregen.spark.testing.StoredTable;
import java.io.IOException;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** Runs the command against a stand-in for MaxCompute on loopback, with a thousand rows in "in". */
@Timeout(120)
abstract class LoopbackTest extends CommandTest {
  static final String WRITE =
      "run --config @fg.json --input @in --output odps://p/t --partition dt=1";
  static final String READ =
      "run --config @fg.json --input odps://p/t --output @out --overwrite --bucketize-only";

  LoopbackMaxCompute server;

  @BeforeEach
  void start() throws IOException {
    server = new LoopbackMaxCompute();
    config("'id'", PRICE);
    writeParquet("in", "SELECT id, string(id / 2) price FROM range(0, 1000, 1, 2)");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  Outcome odps(String line, String... more) {
    String credentials =
        " --conf spark.hadoop.odps.access.id="
            + LoopbackMaxCompute.ID
            + " --conf spark.hadoop.odps.access.key="
            + LoopbackMaxCompute.SECRET;
    Outcome outcome =
        fg(line.replaceFirst(" ", credentials + " " + server.endpoints() + " "), more);
    assertThat(outcome.out() + outcome.err())
        .doesNotContain(LoopbackMaxCompute.ID, LoopbackMaxCompute.SECRET);
    return outcome;
  }

  /** Creates a table without partitions, of one record for each array of values. */
  void table(String name, String columns, Object[]... rows) {
    server.execute(
        "CREATE TABLE `p`.`"
            + name
            + "` ("
            + columns.replaceAll("(^|,) ?(\\w+) ", "$1`$2` ")
            + ");");
    StoredTable table = server.tables.get(name);
    table
        .partitions()
        .put("", Stream.of(rows).map(row -> SdkRecords.of(table.schema(), row)).toList());
  }

  void assertHoldsEachRowOnce() {
    assertThat(
            server.tables.get("t").partitions().get("dt=1").stream()
                .map(record -> record.getBigint("id"))
                .sorted())
        .isEqualTo(LongStream.range(0, 1000).boxed().toList());
  }
}
