package io.featuregen.spark.run;

import static java.util.Collections.emptyList;

import io.featuregen.core.FgHandler;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.fit.Fitter;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** {@code featuregen fit}: fits a config to an input, and saves it with its files. */
public final class Fit {
  private final JobScope scope;
  private final FgHandler fitted;
  private final Map<String, String> outcomes;

  /**
   * Fits a config to samples. If {@code config} or {@code samples} is null, it is read from the
   * location that the options name.
   */
  public Fit(JobScope job, @Nullable FgHandler config, @Nullable Dataset<Row> samples)
      throws IOException {
    scope = job.with(Options.NO_BUCKETIZE, "true");
    JobInputs inputs = new JobInputs(scope, config, samples);
    Fitter fitter = new Fitter(scope, inputs.handler());
    inputs.warnOfConfig();
    scope
        .options()
        .find(Options.EXTEND)
        .ifPresent(
            old -> fitter.extend(scope.configAt(old).draft(inputs.handler().options()).checked()));
    SourceTable source = inputs.open(scope, emptyList());
    scope.note("Fitting to " + inputs.inputName());
    fitted = fitter.fit(source);
    outcomes = fitter.outcomes();
  }

  /** Returns a description of what was fitted, by feature name. */
  public Map<String, String> outcomes() {
    return outcomes;
  }

  public String json() {
    return fitted.json();
  }

  public FgHandler handler() {
    return fitted;
  }

  /** Writes the fitted config and its files. */
  public Fit save() throws IOException {
    Path extended =
        scope.options().has(Options.EXTEND)
            ? scope.configAt(scope.get(Options.EXTEND)).resolve()
            : null;
    ConfigOutput output = new ConfigOutput(scope).withFiles(fitted.files());
    String text =
        output.isPipeline()
            ? Conversion.toPipeline(scope, output.withNewNames(fitted))
            : output.withNewNames(fitted.json());
    output.write(
        text,
        extended,
        ", and a model may depend on its ids. Pass "
            + Options.EXTEND
            + " to keep them, or "
            + Options.OVERWRITE
            + " to start anew.");
    return this;
  }
}
