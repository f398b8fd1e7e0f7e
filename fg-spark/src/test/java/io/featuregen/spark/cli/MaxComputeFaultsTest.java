package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.featuregen.spark.testing.LoopbackMaxCompute;
import io.featuregen.spark.testing.LoopbackMaxCompute.Fault;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A service that is busy, old, wrong or unwilling. */
class MaxComputeFaultsTest extends LoopbackTest {
  @ParameterizedTest
  @CsvSource({
    "block,THROTTLED",
    "block,SERVER_ERROR",
    "block,CUT",
    "block,REPLY_LOST",
    "block,FATAL_REPLY",
    "commit,REPLY_LOST",
    "commit,SERVER_ERROR",
    "commit,SLOW_COMMIT",
    "status,UNAVAILABLE"
  })
  void eachRowArrivesOnceDespite(String request, Fault fault) {
    server.inject(request, List.of(fault));
    odps(WRITE).succeeds();
    assertThat(server.hasUnusedFaults()).isFalse();
    assertHoldsEachRowOnce();
  }

  @ParameterizedTest
  @EnumSource(names = {"BAD_GATEWAY", "QPS_EXCEEDED"})
  void everyKindOfRequestIsRepeated(Fault fault) {
    for (String request :
        "table partition partitions sql instance uploads block status commit downloadid data"
            .split(" ")) {
      server.inject(request, List.of(fault));
    }
    server.inject("downloads", List.of(fault, Fault.INITIATING));
    odps(WRITE).succeeds();
    odps(READ).succeeds();
    assertThat(server.hasUnusedFaults()).isFalse();
    assertThat(rows("out")).hasSize(1000).doesNotHaveDuplicates();
    assertThat(server.log)
        .filteredOn(line -> line.startsWith("downloads "))
        .allMatch(line -> line.contains("asyncmode=true"));
  }

  @Test
  void onlyAnExplicitSuccessIsOne() {
    odps(WRITE).succeeds();
    server.inject("commit", List.of(Fault.FAILED_COMMIT));
    odps(WRITE + " --overwrite").fails("Cannot commit", "the status 'critical'");
    server.inject("downloads", List.of(Fault.NO_COUNT));
    server.inject("downloadid", Collections.nCopies(9, Fault.NO_COUNT));
    odps(READ + " --allow-empty --odps-timeout 1").fails("its reply has no RecordCount");
  }

  @ParameterizedTest
  @ValueSource(strings = {"uploads", "block", "sql"})
  void tableIsNotDroppedForAnUploadThatWillBeRefused(String request) {
    odps(WRITE).succeeds();
    server.inject(request, Collections.nCopies(9, Fault.DENIED));
    odps(WRITE.replace("dt=1", "dt=2") + " --force-delete-output-table")
        .fails("permission is denied");
    assertThat(server.tables).containsOnlyKeys("t");
    assertHoldsEachRowOnce();
  }

  @Test
  void emptyPartitionIsWrittenWithoutTheRightToDownload() {
    odps("create-table --config @fg.json --input @in --output odps://p/t --partition dt=1")
        .succeeds();
    server.inject("downloads", Collections.nCopies(9, Fault.DENIED));
    odps(WRITE).succeeds();
    odps(WRITE).fails("already holds rows");
    assertHoldsEachRowOnce();
  }

  @Test
  void deflateServesWhereZstdIsRefused() {
    server.tunnel.refusesZstd = true;
    odps(WRITE).succeeds();
    assertHoldsEachRowOnce();
    odps(READ).succeeds();
    assertThat(rows("out")).hasSize(1000);
    server.log.clear();
    odps(READ + " --odps-compression deflate").succeeds();
    assertThat(server.log).filteredOn(line -> line.startsWith("data ")).hasSize(1);
  }

  @Test
  void downloadGoesByTheEncodingOfItsReplyAndResumesWhereItWasCut() {
    odps(WRITE).succeeds();
    for (String encoding :
        List.of("identity", "deflate", "zstd", "x-lz4-frame", "x-snappy-framed")) {
      server.tunnel.encoding = encoding;
      server.inject("data", List.of(Fault.HALF_THE_BYTES));
      odps(READ).succeeds();
      assertThat(rows("out")).hasSize(1000).doesNotHaveDuplicates();
    }
    assertThat(server.log).anyMatch(line -> line.matches("data .*rowrange=\\([45]\\d\\d,.*"));
  }

  @Test
  void quotaIsNamedInEachRequestToTunnel() {
    String settings =
        " --odps-endpoint "
            + server.url()
            + " --conf spark.hadoop.odps.tunnel.quota.name=night --conf"
            + " spark.hadoop.odps.access.key=x --conf spark.hadoop.odps.access.id="
            + LoopbackMaxCompute.ID;
    fg(WRITE + settings).succeeds();
    fg(READ + settings).succeeds();
    assertThat(server.log)
        .filteredOn(line -> line.matches("(tunnel|uploads|block|status|commit|downloads|data) .*"))
        .hasSizeGreaterThan(7)
        .allMatch(line -> line.contains("quotaName=night"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sts.account.file", "credentials.uri"})
  void expiredKeyIsReplacedFromItsSource(String setting) throws IOException {
    Consumer<String> issue =
        id -> {
          write(
              "key.json",
              "{\"accessKeyId\": \""
                  + id
                  + "\", \"AccessKeySecret\": \"s\", \"securityToken\": \"t\", \"expiration\":"
                  + " \"2999-01-01T00:00:00Z\"}");
          server.keyId = id;
        };
    issue.accept("first-id");
    AtomicBoolean expired = new AtomicBoolean();
    server.listener =
        kind -> {
          if (kind.equals("block") && !expired.getAndSet(true)) {
            issue.accept("second-id");
          }
        };
    HttpServer keys = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    keys.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(read("key.json").getBytes(UTF_8));
          exchange.close();
        });
    keys.start();
    String source =
        setting.endsWith("uri")
            ? "http://127.0.0.1:" + keys.getAddress().getPort() + "/?secret"
            : "@key.json";
    String line =
        WRITE
            + " --overwrite "
            + server.endpoints()
            + " --conf spark.hadoop.odps."
            + setting
            + "="
            + source;
    try {
      fg(line).succeeds();
      assertHoldsEachRowOnce();
      server.keyId = "third-id";
      assertThat(fg(line).fails("does not accept the access key").err())
          .doesNotContain("second-id", "?secret");
    } finally {
      keys.stop(0);
    }
  }
}
