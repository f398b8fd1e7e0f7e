package io.featuregen.spark.exec;

import static java.util.Arrays.asList;

import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.option.OptionValues;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** The session of a job, and what it has broadcast or cached there. */
final class SparkResources {
  private final Deque<Runnable> releases = new ArrayDeque<>();
  private final IdentityHashMap<Object, Broadcast<?>> broadcasts = new IdentityHashMap<>();
  private final Function<SparkResources, SparkSession> start;
  private @Nullable SparkSession session;
  private @Nullable Configuration hadoopConf;
  private @Nullable SharedConf sharedConf;

  private SparkResources(Function<SparkResources, SparkSession> start) {
    this.start = start;
  }

  static SparkResources in(SparkSession spark) {
    return new SparkResources(resources -> spark);
  }

  /**
   * Returns resources in a copy of the caller's session, so that the job's settings do not affect
   * the caller.
   */
  static SparkResources inCopyOf(Supplier<SparkSession> caller, OptionValues options) {
    return new SparkResources(
        resources -> {
          SparkSession spark = SparkSessions.copy(caller.get());
          configure(spark, options);
          resources.releases.push(SparkSessions.activate(spark));
          return spark;
        });
  }

  SparkSession session() {
    if (session == null) {
      session = start.apply(this);
      hadoopConf = null;
    }
    return session;
  }

  Configuration hadoopConf(Supplier<Configuration> withoutSession) {
    if (hadoopConf == null) {
      hadoopConf = session == null ? withoutSession.get() : SparkSessions.hadoopConf(session);
    }
    return hadoopConf;
  }

  SharedConf sharedConf() {
    if (sharedConf == null) {
      sharedConf = share(SparkSessions.hadoopConf(session()));
    }
    return sharedConf;
  }

  SharedConf share(Configuration conf) {
    return new SharedConf(broadcast(new SerializableConfiguration(conf)));
  }

  @SuppressWarnings(
      "unchecked") // The cast is safe, because each broadcast is stored under its own value.
  <T> Broadcast<T> broadcast(T value) {
    return (Broadcast<T>)
        broadcasts.computeIfAbsent(
            value,
            absent -> {
              Broadcast<T> broadcast = SparkSessions.context(session()).broadcast(value);
              releases.push(() -> broadcast.destroy(false));
              return broadcast;
            });
  }

  <T> JavaRDD<T> persist(JavaRDD<T> rdd) {
    releases.push(() -> rdd.unpersist(false));
    return rdd.persist(StorageLevel.DISK_ONLY());
  }

  void close() {
    while (session != null && !session.sparkContext().isStopped() && !releases.isEmpty()) {
      releases.pop().run();
    }
  }

  private static void configure(SparkSession spark, OptionValues options) {
    // A partition dt=0101 must not come back as the number 101.
    SparkSessions.setIfMissing(
        spark, "spark.sql.sources.partitionColumnTypeInference.enabled", "false");
    // Reserves keep their bits, also dates before 1582.
    for (String key :
        asList(
            "datetimeRebaseModeInRead",
            "datetimeRebaseModeInWrite",
            "int96RebaseModeInRead",
            "int96RebaseModeInWrite")) {
      SparkSessions.setIfMissing(spark, "spark.sql.parquet." + key, "CORRECTED");
    }
    spark
        .conf()
        .set(
            "spark.sql.files.maxPartitionBytes",
            options.splitBytes(SparkSessions.maxPartitionBytes(spark)));
  }
}
