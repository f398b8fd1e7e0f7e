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

/** {@code fg fit}: fits a config to an input, and saves it with its files. */
public final class Fit {
  private final JobScope scope;

  private Fit(JobScope scope) {
    this.scope = scope;
  }

  /** Returns what each feature got. */
  public static Map<String, String> execute(JobScope scope) throws IOException {
    return new Fit(scope.with(Options.NO_BUCKETIZE, "true")).execute();
  }

  private Map<String, String> execute() throws IOException {
    JobInputs inputs = new JobInputs(scope);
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
    save(fitter.fit(source), scope.hadoopConf());
    return fitter.outcomes();
  }

  /** The config comes last, so that it never names a file that is not there yet. */
  private void save(FgHandler fitted, Configuration conf) throws IOException {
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
  }
}
