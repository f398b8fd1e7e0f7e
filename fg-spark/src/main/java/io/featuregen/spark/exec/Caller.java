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

  /** Receives a line about the job's progress. */
  default void note(String message) {}

  /** Receives each warning as it arises. */
  default void warn(String message) {}

  /**
   * Receives the result lines of a backfill that is about to fail because some of its partitions
   * did.
   */
  default void conclude(List<String> lines) {}

  /** Receives the report of each published partition, as a supplier that renders its HTML page. */
  default void reported(Supplier<String> page) {}

  /**
   * Returns the caller for a program, which ignores progress and gets its warnings with the result.
   */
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
