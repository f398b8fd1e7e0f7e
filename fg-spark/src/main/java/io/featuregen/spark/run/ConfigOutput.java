package io.featuregen.spark.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A config that a command writes, with the files that it names. */
final class ConfigOutput {
  private final JobScope scope;
  private final Path target;
  private final Map<Path, byte[]> files = new LinkedHashMap<>();

  ConfigOutput(JobScope scope) throws IOException {
    this.scope = scope;
    target = scope.configAt(scope.get(Options.OUTPUT)).resolve();
  }

  Path target() {
    return target;
  }

  /**
   * Returns whether the output's name ends in {@code .config}, which asks for TorchEasyRec's
   * pipeline.config.
   */
  boolean isPipeline() {
    return target.getName().endsWith(".config");
  }

  /**
   * Adds files to write beside the config, under the names that the config gives them. Files with
   * absolute names stay where they are.
   */
  ConfigOutput withFiles(Map<String, byte[]> contents) {
    contents.forEach(
        (name, content) -> {
          if (!name.startsWith("/") && !ConfigLocation.hasScheme(name)) {
            files.put(
                Storage.sibling(
                    target,
                    name.contains("../") ? name.substring(name.lastIndexOf('/') + 1) : name),
                content);
          }
        });
    return this;
  }

  /**
   * Writes the files and then the config, so that the config never names a file that is not there
   * yet. Without {@code --overwrite}, no file is replaced by other content.
   *
   * @param replaceable a file that may be replaced even without {@code --overwrite}
   * @param advice the end of the error message about a file that differs
   */
  void write(String text, @Nullable Path replaceable, String advice) throws IOException {
    Configuration conf = scope.hadoopConf();
    files.put(target, text.getBytes(UTF_8));
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Path path = file.getKey();
      if (!scope.get(Options.OVERWRITE)
          && !path.equals(replaceable)
          && Storage.of(path, conf).exists(path)
          && !Arrays.equals(Storage.read(path, conf), file.getValue())) {
        throw new FgException(Storage.show(path) + " exists and differs" + advice);
      }
    }
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Storage.write(file.getKey(), file.getValue(), conf);
    }
  }
}
