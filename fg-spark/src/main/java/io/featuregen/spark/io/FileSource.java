package io.featuregen.spark.io;

import static java.util.Collections.emptyList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.text.CsvSource;
import io.featuregen.spark.text.JsonSource;
import io.featuregen.spark.text.TextInput;
import io.featuregen.spark.text.TextOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A file, a folder of files, or a glob. */
public final class FileSource implements DataSource {
  private final String location;
  private final PartitionValues partition;
  private final @Nullable FileFormat declaredFormat;
  private final TextOptions options;
  private final Consumer<String> warnings;

  public FileSource(
      String location,
      PartitionValues partition,
      @Nullable FileFormat format,
      TextOptions options,
      Consumer<String> warnings) {
    this.warnings = warnings;
    this.location = location;
    this.partition = partition;
    this.declaredFormat = format;
    this.options = options;
  }

  @Override
  public Samples open(SparkSession spark) throws IOException {
    Configuration conf = Frames.hadoopConf(spark);
    Path root = Storage.resolve(location, conf);
    FileSystem system = Storage.of(root, conf);
    warnOfOtherPartition(root);
    List<FileStatus> chosen = new ArrayList<>();
    for (FileStatus match : matches(system, root)) {
      choosePartition(system, match, chosen);
    }
    if (chosen.isEmpty()) {
      throw new FgException(
          "The input " + Storage.show(root) + " has no partition " + partition + ".");
    }
    partition.requireKeyOf(Storage.show(root), keysBetween(root, chosen.get(0).getPath()));
    List<FileStatus> files = new ArrayList<>();
    for (FileStatus status : chosen) {
      listFiles(system, status, files);
    }
    List<String> identities =
        chosen.stream()
            .map(status -> status.getPath().toString())
            .collect(Collectors.toCollection(ArrayList::new));
    if (system.exists(root)) {
      identities.add(root.toString());
    }
    FileFormat format =
        files.isEmpty()
            ? FileFormat.CSV
            : declaredFormat != null
                ? declaredFormat
                : FileFormat.detect(files.get(0).getPath(), conf);
    if (format == FileFormat.PARQUET || format == FileFormat.ORC) {
      return new Samples(
          Samples.filter(readColumnar(spark, format, root, chosen), partition),
          identities,
          RejectFormat.parquet());
    }
    TextInput text = new TextInput(spark, root, files, options, warnings);
    if (format == FileFormat.JSONL) {
      return new Samples(
          Samples.filter(JsonSource.read(spark, text, options), partition),
          identities,
          RejectFormat.jsonLines());
    }
    CsvSource csv = new CsvSource(spark, text, options);
    return new Samples(
        Samples.filter(csv.read(), partition), identities, RejectFormat.csv(csv.separator()));
  }

  private void warnOfOtherPartition(Path root) {
    for (Path folder = root; !folder.isRoot(); folder = folder.getParent()) {
      String[] pair = folder.getName().split("=", 2);
      String wanted = partition.valueOf(pair[0]);
      if (pair.length == 2 && wanted != null && !wanted.equals(pair[1])) {
        warnings.accept(
            "the input lies in " + folder.getName() + ", but --partition names " + partition + ".");
      }
    }
  }

  private Dataset<Row> readColumnar(
      SparkSession spark, FileFormat format, Path root, List<FileStatus> chosen) {
    DataFrameReader reader = spark.read().format(Names.of(format));
    if (!options.schema().isEmpty()) {
      reader = reader.schema(options.schema());
    }
    if (chosen.stream().allMatch(status -> Storage.contains(root, status.getPath().getParent()))) {
      reader = reader.option("basePath", root.toString());
    }
    // Spark would take these characters for a glob once more.
    return reader.load(
        chosen.stream()
            .map(status -> status.getPath().toString().replaceAll("[\\\\{}\\[\\]*?]", "\\\\$0"))
            .toArray(String[]::new));
  }

  private static FileStatus[] matches(FileSystem system, Path root) throws IOException {
    FileStatus[] matches =
        system.exists(root)
            ? new FileStatus[] {system.getFileStatus(root)}
            : system.globStatus(root, path -> !Storage.isHidden(path.getName()));
    if (matches == null || matches.length == 0) {
      throw new FgException("The input " + Storage.show(root) + " does not exist.");
    }
    return matches;
  }

  /** Descends into the {@code k=v} folders that agree with the partition. */
  private void choosePartition(FileSystem system, FileStatus status, List<FileStatus> chosen)
      throws IOException {
    List<FileStatus> children =
        partition.isEmpty() || status.isFile()
            ? emptyList()
            : Storage.visible(system, status.getPath());
    if (children.stream()
        .noneMatch(child -> child.isDirectory() && child.getPath().getName().contains("="))) {
      chosen.add(status);
      return;
    }
    for (FileStatus child : children) {
      String[] pair = child.getPath().getName().split("=", 2);
      String wanted = partition.valueOf(pair[0]);
      if (pair.length == 2 && (wanted == null || wanted.equals(pair[1]))) {
        choosePartition(system, child, chosen);
      }
    }
  }

  private static List<String> keysBetween(Path root, Path folder) {
    List<String> keys = new ArrayList<>();
    for (Path path = folder; path.depth() > root.depth(); path = path.getParent()) {
      keys.add(0, path.getName().split("=", 2)[0]);
    }
    return keys;
  }

  private static void listFiles(FileSystem system, FileStatus status, List<FileStatus> files)
      throws IOException {
    if (status.isDirectory()) {
      for (FileStatus child : Storage.visible(system, status.getPath())) {
        listFiles(system, child, files);
      }
    } else if (status.getLen() > 0) {
      files.add(status);
    }
  }
}
