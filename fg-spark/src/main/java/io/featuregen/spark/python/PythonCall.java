package io.featuregen.spark.python;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.FgJob;
import io.featuregen.spark.FgJobResult;
import io.featuregen.spark.exec.Caller;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.run.Fit;
import io.featuregen.spark.run.JobInputs;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.storage.Storage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * One call of the Python package. It is set up step by step, and its results are JSON, which Py4J
 * passes in one piece.
 */
public final class PythonCall {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Caller caller;
  private final Map<String, String> options = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable String configJson;
  private @Nullable Dataset<Row> samples;

  public PythonCall(SparkSession spark) {
    caller = Caller.of(spark, Spelling.PYTHON);
  }

  /** The message of a user's mistake, or null for any other failure. */
  public static @Nullable String mistakeIn(Throwable thrown) {
    return thrown instanceof FgException
        ? Storage.withoutSecrets(Spelling.PYTHON.translate(((FgException) thrown).template()))
        : null;
  }

  public void option(String name, String value) {
    options.put(name, value);
  }

  /** The files that it names are found from the working directory. */
  public void configJson(String json) {
    configJson = json;
  }

  public void samples(Dataset<Row> dataset) {
    samples = dataset;
  }

  public Dataset<Row> transform() {
    return JobScope.prepare(
        caller,
        values(Options.OF_TRANSFORM),
        scope -> {
          JobInputs inputs = new JobInputs(scope, config(scope.options()), samples).warnOfConfig();
          SourceTable source = inputs.open();
          Dataset<Row> features =
              new FeatureJob(scope, source, inputs.bind(source).checked(), null).toDataset();
          warnings.addAll(scope.warnings());
          return features;
        });
  }

  public String run() {
    OptionValues values = values(Options.OF_RUN);
    FgJob job = FgJob.create(caller, values);
    Optional.ofNullable(config(values)).ifPresent(job::config);
    Optional.ofNullable(samples).ifPresent(job::input);
    FgJobResult result = job.run();
    ObjectNode json =
        JSON.createObjectNode()
            .put("rows_in", result.rowsIn())
            .put("rows_out", result.rowsOut())
            .put("rows_rejected", result.rowsRejected())
            .put("summary", result.toString());
    return json.set("warnings", JSON.valueToTree(result.warnings())).toString();
  }

  /** Returns the fitted config, after saving it if there is an output. */
  public String fit() {
    return JobScope.run(
        caller,
        values(Options.OF_FIT),
        scope -> {
          Fit fit = new Fit(scope, config(scope.options()), samples);
          warnings.addAll(scope.warnings());
          return (scope.options().has(Options.OUTPUT) ? fit.save() : fit).json();
        });
  }

  /** The config's inputs by side, and the types of its features. */
  public String describe() {
    return JobScope.prepare(
        caller,
        values(Options.OF_TRANSFORM),
        scope -> {
          FgHandler handler =
              new JobInputs(scope, config(scope.options()), null).handler().checked();
          ObjectNode json = JSON.createObjectNode().putPOJO("schema", handler.tableSchema());
          json.putObject("inputs")
              .putPOJO("user", handler.userInputs())
              .putPOJO("item", handler.itemInputs())
              .putPOJO("context", handler.contextInputs());
          return JSON.writeValueAsString(json);
        });
  }

  /** The warnings of {@link #transform} or {@link #fit}. */
  public String warnings() {
    return JSON.valueToTree(warnings).toString();
  }

  private OptionValues values(OptionList known) {
    OptionValues values = OptionValues.NONE;
    for (Map.Entry<String, String> option : options.entrySet()) {
      values = values.with(known.named(option.getKey()), option.getValue());
    }
    return values;
  }

  private @Nullable FgHandler config(OptionValues values) {
    return configJson == null
        ? null
        : FgHandler.draft(
            configJson,
            new ConfigLocation("fg.json", caller::hadoopConf),
            values.applyTo(FgOptions.defaults()));
  }
}
