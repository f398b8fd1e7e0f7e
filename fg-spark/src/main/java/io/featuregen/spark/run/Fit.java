package io.featuregen.spark.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.emptyList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.fit.Fitter;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** {@code fg fit}: fits a config to an input, and saves it with its files. */
public final class Fit {
  private final JobScope scope;
  private final FgHandler fitted;
  private final Map<String, String> outcomes;

  /** Fits the config and the samples that the options name, unless they are given. */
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
            old ->
                fitter.extend(
                    new ConfigLocation(old, scope::hadoopConf)
                        .draft(inputs.handler().options())
                        .checked()));
    SourceTable source = inputs.open(scope, emptyList());
    scope.note("Fitting to " + inputs.inputName());
    fitted = fitter.fit(source);
    outcomes = fitter.outcomes();
  }

  /** What each feature got. */
  public Map<String, String> outcomes() {
    return outcomes;
  }

  public String json() {
    return fitted.json();
  }

  /** The config comes last, so that it never names a file that is not there yet. */
  public Fit save() throws IOException {
    Configuration conf = scope.hadoopConf();
    Path target = ConfigLocation.resolve(scope.get(Options.OUTPUT), conf);
    Map<Path, byte[]> files = new LinkedHashMap<>();
    fitted
        .files()
        .forEach(
            (name, content) -> {
              if (!name.startsWith("/") && !ConfigLocation.hasScheme(name)) {
                files.put(
                    Storage.sibling(
                        target,
                        name.contains("../") ? name.substring(name.lastIndexOf('/') + 1) : name),
                    content);
              }
            });
    files.put(target, fitted.json().getBytes(UTF_8));
    Path extended =
        scope.options().has(Options.EXTEND)
            ? ConfigLocation.resolve(scope.get(Options.EXTEND), conf)
            : null;
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Path path = file.getKey();
      if (!scope.get(Options.OVERWRITE)
          && !path.equals(extended)
          && Storage.of(path, conf).exists(path)
          && !Arrays.equals(Storage.read(path, conf), file.getValue())) {
        throw new FgException(
            Storage.show(path)
                + " exists and differs, and a model may depend on its ids. Pass --extend to keep"
                + " them, or --overwrite to start anew.");
      }
    }
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Storage.write(file.getKey(), file.getValue(), conf);
    }
    return this;
  }
}
