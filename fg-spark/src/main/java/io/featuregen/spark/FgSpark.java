package io.featuregen.spark;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.plan.Layout;
import io.featuregen.spark.connector.dataset.DatasetSource;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.Caller;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.Labels;
import io.featuregen.spark.exec.OutputRequest;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.storage.ConfigLocation;
import java.nio.file.Paths;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Computes the features of a Spark dataset. To write them safely, with a report, see {@link FgJob}.
 */
public final class FgSpark {
  private FgSpark() {}

  /**
   * Loads a config, and the files beside it, from a path or any Hadoop URI.
   *
   * @throws ConfigException listing everything that is wrong with it
   */
  public static FgHandler load(SparkSession spark, String config, FgOptions options) {
    return new ConfigLocation(config, Paths.get(""), spark.sparkContext()::hadoopConfiguration)
        .draft(options)
        .checked();
  }

  /**
   * The config's reserves in input order, then its features sorted by name. The result is lazy, and
   * the session's settings stay as they are. If the samples are a stream, so is the result.
   *
   * @throws ConfigException listing every missing or unusable column
   */
  public static Dataset<Row> transform(Dataset<Row> samples, FgHandler handler) {
    return transform(samples, handler, handler.reserves());
  }

  /**
   * Like {@link #transform(Dataset, FgHandler)}, but with other reserves, each written {@code
   * column} or {@code column as name}.
   */
  public static Dataset<Row> transform(
      Dataset<Row> samples, FgHandler handler, List<String> reserves) {
    return JobScope.prepare(
        Caller.of(samples.sparkSession(), Spelling.HANDLER),
        OptionValues.NONE,
        scope -> {
          SourceTable source = new DatasetSource(scope, samples);
          return new FeatureJob(
                  scope,
                  source,
                  new BoundJob(
                          source,
                          handler,
                          new OutputRequest(reserves, Layout.COLUMNS)
                              .withLabels(Labels.of(OptionValues.NONE, handler)))
                      .checked(),
                  null)
              .toDataset();
        });
  }
}
