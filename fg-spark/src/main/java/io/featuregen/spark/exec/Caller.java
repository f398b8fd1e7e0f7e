package io.featuregen.spark.exec;

import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.option.Spelling;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** The front end for which a job runs. */
public interface Caller {
  /** The caller's session. It is asked for only when Spark is needed. */
  SparkSession spark();

  Spelling spelling();

  /** The folder against which the relative path of a config is resolved. */
  default Path workingDirectory() {
    return Paths.get("");
  }

  /** Hadoop's configuration, which a caller may know without starting Spark. */
  default Configuration hadoopConf() {
    return SparkSessions.hadoopConf(spark());
  }

  /** Hears what the job is doing. */
  default void note(String message) {}

  /** Hears each warning as it arises. */
  default void warn(String message) {}

  /** Hears the results of a job that is about to fail in part. */
  default void conclude(List<String> lines) {}

  /** Hears of the report of each published partition. The supplier renders it as an HTML page. */
  default void reported(Supplier<String> page) {}

  /** A program, which is told nothing until the job returns. */
  static Caller of(SparkSession spark, Spelling spelling) {
    return new Caller() {
      @Override
      public SparkSession spark() {
        return spark;
      }

      @Override
      public Spelling spelling() {
        return spelling;
      }
    };
  }
}
