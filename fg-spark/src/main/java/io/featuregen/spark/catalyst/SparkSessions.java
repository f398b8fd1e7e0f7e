package io.featuregen.spark.catalyst;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.option.Options;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkException;
import org.apache.spark.SparkUserAppException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkSqlParser;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** What Spark keeps in a session but does not offer in public. */
public final class SparkSessions {
  private SparkSessions() {}

  public static JavaSparkContext context(SparkSession spark) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /**
   * Returns a copy of a session, with its settings, views and catalog. The copy can be changed
   * without affecting the original.
   */
  public static SparkSession copy(SparkSession spark) {
    return (SparkSession) Reflection.call(spark, "cloneSession");
  }

  /**
   * A name for a file on the executor's local disks, which Spark deletes at the latest when the
   * executor ends.
   */
  public static Path newLocalFile() {
    return SparkEnv.get().blockManager().diskBlockManager().createTempLocalBlock()._2().toPath();
  }

  public static void setIfMissing(SparkSession spark, String key, String value) {
    if (!spark.sessionState().conf().contains(key)) {
      spark.conf().set(key, value);
    }
  }

  /** Hadoop's configuration with the session's SQL settings, as a new object. */
  public static Configuration hadoopConf(SparkSession spark) {
    return spark.sessionState().newHadoopConf();
  }

  /** Returns the most bytes of input files that one task reads. */
  public static long maxPartitionBytes(SparkSession spark) {
    return spark.sessionState().conf().filesMaxPartitionBytes();
  }

  /**
   * The dataset of a query. Any other statement is refused, since Spark would carry it out at once.
   */
  public static Dataset<Row> query(SparkSession spark, String sql) {
    // The session's parser is not used, since Iceberg's parser accepts any statement as a query.
    try {
      Reflection.call(new SparkSqlParser(), "parseQuery", sql);
    } catch (Exception e) {
      throw new FgException(
          Options.SQL
              + " must be one query, such as a SELECT. "
              + String.valueOf(e.getMessage()).trim(),
          e);
    }
    return spark.sql(sql);
  }

  /** Registers a dataset, which may belong to any session, as a temporary view of {@code spark}. */
  public static void defineView(SparkSession spark, String name, Dataset<Row> data) {
    Object companion = Reflection.companion(data.getClass());
    ((Dataset<?>) Reflection.call(companion, "ofRows", spark, data.queryExecution().analyzed()))
        .createOrReplaceTempView(name);
  }

  /** The settings under {@code spark.sql} that have been set, sorted by key. */
  public static Map<String, String> sqlSettings(SparkSession spark) {
    Map<String, String> found = new TreeMap<>();
    scala.collection.Iterator<Tuple2<String, String>> settings = spark.conf().getAll().iterator();
    while (settings.hasNext()) {
      Tuple2<String, String> setting = settings.next();
      if (setting._1().startsWith("spark.sql.")) {
        found.put(setting._1(), setting._2());
      }
    }
    return found;
  }

  public static ZoneId timeZone(SparkSession spark) {
    return ZoneId.of(spark.conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
  }

  /**
   * Makes {@code spark} the active session of this thread, and lets the tasks of the thread's RDDs
   * see the session's SQL settings, as the tasks of a query do.
   *
   * @return an action that restores the previous session and settings
   */
  public static Runnable activate(SparkSession spark) {
    SparkContext context = spark.sparkContext();
    Optional<SparkSession> active = Reflection.optional(SparkSession.getActiveSession());
    SparkSession.setActiveSession(spark);
    Map<String, @Nullable String> before = new HashMap<>();
    sqlSettings(spark)
        .forEach(
            (key, value) -> {
              before.put(key, context.getLocalProperty(key));
              context.setLocalProperty(key, value);
            });
    return () -> {
      before.forEach(context::setLocalProperty);
      SparkSession.clearActiveSession();
      active.ifPresent(SparkSession::setActiveSession);
    };
  }

  /**
   * Returns an exception that SparkSubmit turns into an exit status, without a stack trace. It is
   * constructed by reflection, since Spark 4.1 added a parameter for a cause.
   */
  public static SparkException exit(int status) {
    return Reflection.construct(
        SparkUserAppException.class, type -> type == int.class ? status : null);
  }
}
