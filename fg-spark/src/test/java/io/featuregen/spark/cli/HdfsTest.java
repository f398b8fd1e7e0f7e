package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Test;

/** Runs against a name node and a data node in this JVM. */
class HdfsTest extends CommandTest {
  @Test
  void backfillIsPublishedRepairedAndSkipped() throws IOException {
    Configuration conf = new Configuration();
    conf.set("dfs.datanode.hostname", "127.0.0.1");
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(conf, folder.resolve("dfs").toFile()).build()) {
      FileSystem hdfs = cluster.getFileSystem();
      String root = hdfs.getUri().toString();
      config("'id'", PRICE);
      sql("SELECT id, if(id = 7, 'bad', string(id)) price, 20260101 + id % 3 dt FROM range(0, 90,"
              + " 1, 2)")
          .write()
          .partitionBy("dt")
          .parquet(root + "/in");
      String command =
          "run --config @fg.json --input %1$s/in --output %1$s/out --partition dt=20260101..20260103 --on-bad-value quarantine --skip-done"
              .formatted(root);
      fg(command).succeeds();

      hdfs.rename(path("/out/dt=20260102"), path("/out/.dt=20260102.fg-old"));
      fg("run --config @fg.json --output @copy --input " + root + "/out")
          .fails("has not finished publishing");
      sql("SELECT 90L id, '90' price").write().mode("append").parquet(root + "/in/dt=20260103");
      assertThat(fg(command).succeeds().out().lines().map(line -> line.split(" ")[0]))
          .containsExactly("Skipped", "Skipped", "Wrote");

      assertThat(hdfs.listStatus(path("/out"))).hasSize(3);
      assertThat(SharedSpark.json(SharedSpark.spark().read().parquet(root + "/out")))
          .hasSize(90)
          .doesNotHaveDuplicates();
    }
  }

  private static org.apache.hadoop.fs.Path path(String text) {
    return new org.apache.hadoop.fs.Path(text);
  }
}
