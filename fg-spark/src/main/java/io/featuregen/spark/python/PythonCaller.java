package io.featuregen.spark.python;

import io.featuregen.spark.exec.Caller;
import io.featuregen.spark.option.Option;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.run.Connectors;
import io.featuregen.spark.storage.ConfigLocation;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.sql.SparkSession;

/**
 * A Python program as the caller of a job. Python has a working directory of its own, which the JVM
 * does not follow.
 */
final class PythonCaller implements Caller {
  private final SparkSession spark;
  private final Path workingDirectory;
  private final Spelling spelling;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private Supplier<String> lastReport = () -> "";

  PythonCaller(SparkSession spark, String workingDirectory, Spelling spelling) {
    this.spark = spark;
    this.workingDirectory = Paths.get(workingDirectory);
    this.spelling = spelling;
  }

  @Override
  public SparkSession spark() {
    return spark;
  }

  @Override
  public Spelling spelling() {
    return spelling;
  }

  @Override
  public Path workingDirectory() {
    return workingDirectory;
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public void reported(Supplier<String> page) {
    lastReport = page;
  }

  List<String> notes() {
    return notes;
  }

  List<String> warnings() {
    return warnings;
  }

  /** The HTML report of the last partition that was published; empty if there is none. */
  String lastReport() {
    return lastReport.get();
  }

  /**
   * Resolves the relative paths of data against Python's working directory. Where Hadoop's default
   * file system is not the local one, they stay relative to the user's home on it, as they are for
   * Spark.
   */
  OptionValues withAbsolutePaths(OptionValues options, OptionList paths) {
    if (!"file".equals(FileSystem.getDefaultUri(hadoopConf()).getScheme())) {
      return options;
    }
    OptionValues resolved = options;
    for (Option<?> option : paths) {
      String path = options.text(option).orElse("");
      if (!path.isEmpty()
          && !path.startsWith("/")
          && !ConfigLocation.hasScheme(path)
          && Connectors.isPath(path)) {
        resolved = resolved.with(option, workingDirectory + "/" + path);
      }
    }
    return resolved;
  }
}
