package io.featuregen.spark;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.plan.Layout;
import io.featuregen.spark.fs.ConfigLocation;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.job.FeatureJob;
import io.featuregen.spark.job.Policy;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Computes the features of a Spark dataset. */
public final class FgSpark {
  private FgSpark() {}

  /**
   * Loads a config, and the files beside it, from a path or any Hadoop URI.
   *
   * @throws ConfigException listing everything that is wrong with it
   */
  public static FgHandler load(SparkSession spark, String config, FgOptions options) {
    return new ConfigLocation(config, spark.sparkContext()::hadoopConfiguration)
        .draft(options)
        .checked();
  }

  /**
   * The config's reserves in input order, then its features sorted by name. The result is lazy, and
   * the session's settings stay as they are.
   *
   * @throws ConfigException listing every missing or unusable column
   */
  public static Dataset<Row> transform(Dataset<Row> samples, FgHandler handler) {
    return transform(samples, handler, handler.reserves());
  }

  /** The same with other reserves, each written {@code column} or {@code column as name}. */
  public static Dataset<Row> transform(
      Dataset<Row> samples, FgHandler handler, List<String> reserves) {
    Binding binding = new Binding(samples.schema(), handler, reserves, Layout.COLUMNS).checked();
    return new FeatureJob(samples, binding, Policy.of(handler.options())).toDataset();
  }
}
