package io.featuregen.spark.testing;

import com.holdenkarau.spark.testing.SharedJavaSparkContext;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * One Spark for all tests. spark-testing-base's hooks are JUnit 4's, so this extension calls them.
 */
public final class SharedSpark extends SharedJavaSparkContext implements BeforeAllCallback {
  public static SparkSession spark() {
    return SparkSession.getDefaultSession().get();
  }

  /** A session whose settings a test may change. */
  public static SparkSession sparkWith(String... keysAndValues) {
    SparkSession session = spark().newSession();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      session.conf().set(keysAndValues[i], keysAndValues[i + 1]);
    }
    return session;
  }

  /** The rows as sorted lines of JSON, which show every value and every null. */
  public static List<String> json(Dataset<Row> data) {
    return data
        .selectExpr(
            "to_json(struct(*), map('ignoreNullFields', 'false', 'timestampFormat', 'yyyy-MM-dd"
                + " HH:mm:ss.SSSSSS'))")
        .as(Encoders.STRING())
        .collectAsList()
        .stream()
        .map(line -> line.replace('"', '\''))
        .sorted()
        .toList();
  }

  public static List<String> parquet(Path folder) {
    return json(spark().read().parquet(folder.toString()));
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(SharedSpark.class, key -> start(), AutoCloseable.class);
  }

  /** A task may fail once, so that tests can provoke retries. */
  @Override
  public SparkConf conf() {
    String scratch =
        Path.of("target", "warehouse-" + UUID.randomUUID()).toAbsolutePath().toString();
    return new SparkConf()
        .setMaster("local[2,2]")
        .setAppName("test")
        .set("spark.ui.enabled", "false")
        .set(
            "spark.sql.extensions",
            "io.delta.sql.DeltaSparkSessionExtension,org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions")
        .set("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .set("spark.databricks.delta.snapshotPartitions", "1")
        .set("spark.sql.catalog.lake", "org.apache.iceberg.spark.SparkCatalog")
        .set("spark.sql.catalog.lake.type", "hadoop")
        .set("spark.sql.catalog.lake.warehouse", scratch + "/lake")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.sql.shuffle.partitions", "3")
        .set("spark.sql.catalogImplementation", "hive")
        .set("spark.sql.warehouse.dir", scratch)
        .set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED")
        .set("spark.sql.parquet.int96RebaseModeInWrite", "CORRECTED")
        .set("spark.hadoop.hive.exec.scratchdir", scratch + "/.scratch")
        .set(
            "spark.hadoop.javax.jdo.option.ConnectionURL",
            "jdbc:derby:memory:metastore;create=true");
  }

  private AutoCloseable start() {
    runBefore();
    SparkSession.builder().sparkContext(sc()).getOrCreate();
    return SharedJavaSparkContext::runAfterClass;
  }
}
