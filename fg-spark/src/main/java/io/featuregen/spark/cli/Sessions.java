package io.featuregen.spark.cli;

import static java.util.Arrays.asList;

import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.io.CatalogTable;
import io.featuregen.spark.maxcompute.TableName;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Starts Spark when a command first needs it. The master is whatever the submitter chose. */
final class Sessions implements AutoCloseable {
  private static final String REDACTION = "spark.redaction.regex";

  private final SparkConf conf = new SparkConf();
  private final boolean verbose;
  private @Nullable SparkSession session;
  private boolean started;

  Sessions(String name, Map<String, String> settings, boolean verbose) {
    this.verbose = verbose;
    settings.forEach(conf::set);
    if (conf.get("spark.app.name", "").matches("|io\\.featuregen\\..*")) {
      conf.setAppName(name);
    }
    // A partition dt=0101 must not come back as the number 101.
    conf.setIfMissing("spark.sql.sources.partitionColumnTypeInference.enabled", "false");
    // Reserves keep their bits, also dates before 1582.
    for (String key :
        asList(
            "datetimeRebaseModeInRead",
            "datetimeRebaseModeInWrite",
            "int96RebaseModeInRead",
            "int96RebaseModeInWrite")) {
      conf.setIfMissing("spark.sql.parquet." + key, "CORRECTED");
    }
    conf.set(
        REDACTION, conf.get(REDACTION, "(?i)secret|password|token") + "|(?i:access[._]?(key|id))");
  }

  /** Whether the driver runs on the cluster, away from the user's console and disk. */
  static boolean inClusterMode() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** Adds the settings that these sources and targets call for. Call it before {@link #spark}. */
  void expect(String... locations) {
    for (String location : locations) {
      if (location.startsWith(CatalogTable.SCHEME) && hasHive()) {
        conf.setIfMissing("spark.sql.catalogImplementation", "hive");
      }
      if (location.startsWith(TableName.SCHEME)) {
        conf.set("spark.speculation", "false");
      }
    }
  }

  void set(String key, String value) {
    conf.set(key, value);
  }

  /** Hadoop's configuration, without starting Spark. */
  Configuration hadoop() {
    quieten();
    return session != null
        ? Frames.hadoopConf(session)
        : SparkHadoopUtil.get().newConfiguration(conf);
  }

  SparkSession spark() {
    if (session == null) {
      quieten();
      started = SparkSession.getDefaultSession().isEmpty();
      session =
          started
              ? SparkSession.builder().config(conf).getOrCreate()
              : join(SparkSession.getDefaultSession().get());
      SparkSession.setActiveSession(session);
    }
    return session;
  }

  @Override
  public void close() {
    if (session != null) {
      SparkSession.clearActiveSession();
      if (started) {
        session.stop();
      }
    }
  }

  /** Where a platform has started Spark already, its session keeps its settings. */
  private SparkSession join(SparkSession running) {
    SparkSession own = Frames.cloneSession(running);
    for (Tuple2<String, String> setting : conf.getAll()) {
      if (own.conf().isModifiable(setting._1()) || setting._1().startsWith("spark.hadoop.")) {
        own.conf().set(setting._1(), setting._2());
      }
    }
    return own;
  }

  /** On a cluster the log goes to files that the operator wants, so it is left alone. */
  private void quieten() {
    if (!verbose && conf.get("spark.master", "").startsWith("local")) {
      Configurator.setAllLevels(LogManager.ROOT_LOGGER_NAME, Level.OFF);
    }
  }

  private static boolean hasHive() {
    return Sessions.class
            .getClassLoader()
            .getResource("org/apache/spark/sql/hive/HiveExternalCatalog.class")
        != null;
  }
}
