package io.featuregen.spark.python;

import static java.util.Collections.singletonMap;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.FgJobResult;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.run.ConfigCheck;
import io.featuregen.spark.run.Conversion;
import io.featuregen.spark.run.Fit;
import io.featuregen.spark.run.Init;
import io.featuregen.spark.run.JobInputs;
import io.featuregen.spark.run.Run;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  private static final OptionList INPUT_PATH = OptionList.of(Options.INPUT);
  private static final OptionList RUN_PATHS =
      INPUT_PATH.and(Options.OUTPUT, Options.REPORT, Options.REJECTED);

  private final PythonCaller caller;
  private final Map<String, String> options = new LinkedHashMap<>();
  private @Nullable String configJson;
  private @Nullable PackedConfig packedConfig;
  private @Nullable Dataset<Row> samples;

  /** {@code spelling} is the name of the {@link Spelling} in which messages mention options. */
  public PythonCall(SparkSession spark, String workingDirectory, String spelling) {
    caller = new PythonCaller(spark, workingDirectory, Spelling.valueOf(spelling));
  }

  /** The message of a user's mistake, or null for any other failure. */
  public @Nullable String mistakeIn(Throwable thrown) {
    return thrown instanceof FgException
        ? Storage.withoutSecrets(caller.spelling().translate(((FgException) thrown).template()))
        : null;
  }

  public void option(String name, String value) {
    options.put(name, value);
  }

  /**
   * Sets the config to a JSON text. The files that it names are found from Python's working
   * directory.
   */
  public void configJson(String json) {
    configJson = json;
  }

  /** Sets the config to a text that {@link #pack} or {@link #fitPacked} has returned. */
  public void configPacked(String packed) throws IOException {
    packedConfig = new PackedConfig(packed);
  }

  public void samples(Dataset<Row> dataset) {
    samples = dataset;
  }

  public Dataset<Row> transform() {
    return JobScope.prepare(
        caller,
        values(Options.OF_TRANSFORM, INPUT_PATH),
        scope -> {
          JobInputs inputs = inputs(scope).warnOfConfig();
          SourceTable source = inputs.open();
          return new FeatureJob(scope, source, inputs.bind(source).checked(), null).toDataset();
        });
  }

  /** Returns the fields of Python's {@code RunResult}. */
  public String run() {
    return JobScope.run(
        caller,
        values(Options.OF_RUN, RUN_PATHS),
        scope -> {
          FgJobResult result = FgJobResult.of(Run.all(scope, inputs(scope)), scope.warnings());
          return JSON.createObjectNode()
              .put("rows_in", result.rowsIn())
              .put("rows_out", result.rowsOut())
              .put("rows_rejected", result.rowsRejected())
              .put("summary", result.toString())
              .put("report_html", caller.lastReport())
              .set("warnings", JSON.valueToTree(result.warnings()))
              .toString();
        });
  }

  /** Returns the fitted config, after saving it if there is an output. */
  public String fit() {
    return JobScope.run(
        caller,
        values(Options.OF_FIT, INPUT_PATH),
        scope -> {
          Fit fit = new Fit(scope, config(scope), samples);
          return (scope.options().has(Options.OUTPUT) ? fit.save() : fit).json();
        });
  }

  /**
   * Returns the drafted config and the reasons for it, after saving the config if there is an
   * output.
   */
  public String init() {
    return JobScope.run(
        caller,
        values(Options.OF_INIT, INPUT_PATH),
        scope -> {
          Init init = new Init(scope, samples);
          if (scope.options().has(Options.OUTPUT)) {
            init.save();
          }
          return JSON.createObjectNode()
              .put("config", init.json())
              .put("summary", text(init.summary()))
              .toString();
        });
  }

  /** Returns the fields of Python's {@code CheckResult}. */
  public String check() {
    return JobScope.run(
        caller,
        values(Options.OF_CHECK, RUN_PATHS),
        scope -> {
          ConfigCheck check = new ConfigCheck(scope, inputs(scope));
          ObjectNode json = JSON.createObjectNode().put("summary", text(check.summary()));
          check.enforceStrict();
          return json.set("warnings", JSON.valueToTree(scope.warnings())).toString();
        });
  }

  public void convert() {
    JobScope.run(
        caller,
        values(Options.OF_CONVERT, INPUT_PATH),
        scope -> Conversion.execute(scope, inputs(scope)));
  }

  /** Returns the config's inputs by side, and the types of its features. */
  public String describe() {
    return JobScope.prepare(
        caller,
        values(Options.OF_TRANSFORM, INPUT_PATH),
        scope -> {
          FgHandler handler = inputs(scope).handler().checked();
          ObjectNode json =
              JSON.createObjectNode()
                  .putPOJO(
                      "schema",
                      scope.options().layout().isMerged()
                          ? singletonMap("features", "string")
                          : handler.tableSchema());
          json.putObject("inputs")
              .putPOJO("user", handler.userInputs())
              .putPOJO("item", handler.itemInputs())
              .putPOJO("context", handler.contextInputs());
          return JSON.writeValueAsString(json);
        });
  }

  /** Returns the config together with its files. It may still have to be fitted. */
  public String pack() {
    return JobScope.prepare(
        caller,
        values(Options.OF_TRANSFORM, INPUT_PATH),
        scope -> {
          FgHandler handler = inputs(scope).handler();
          ConfigException.throwIfAny(handler.graph().errors());
          return PackedConfig.of(handler);
        });
  }

  /** Returns the config together with its files, after fitting it if any feature asks for that. */
  public String fitPacked() {
    return JobScope.run(
        caller,
        values(Options.OF_TRANSFORM, INPUT_PATH),
        scope -> {
          FgHandler handler = inputs(scope).handler();
          return PackedConfig.of(
              handler.graph().unfitted().isEmpty()
                  ? handler
                  : new Fit(scope, config(scope), samples).handler());
        });
  }

  /** What the call has said of its progress so far, including the rows of {@code debug}. */
  public String notes() {
    return text(caller.notes());
  }

  /** The warnings that the call has given so far. */
  public String warnings() {
    return JSON.valueToTree(caller.warnings()).toString();
  }

  /** Parses the options. {@code paths} are those among them that name data and not a config. */
  private OptionValues values(OptionList known, OptionList paths) {
    OptionValues values = OptionValues.NONE;
    for (Map.Entry<String, String> option : options.entrySet()) {
      values = values.with(known.named(option.getKey()), option.getValue());
    }
    return caller.withAbsolutePaths(values, paths);
  }

  private JobInputs inputs(JobScope scope) {
    return new JobInputs(scope, config(scope), samples);
  }

  /** The config if Python has passed its content, or null if the options name its location. */
  private @Nullable FgHandler config(JobScope scope) {
    if (packedConfig != null) {
      return packedConfig.draft(scope.options());
    }
    return configJson == null
        ? null
        : FgHandler.draft(
            configJson, scope.configAt("fg.json"), scope.options().applyTo(FgOptions.defaults()));
  }

  private String text(List<String> lines) {
    return Storage.withoutSecrets(caller.spelling().translate(String.join("\n", lines)));
  }
}
