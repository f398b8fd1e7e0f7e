package io.featuregen.spark.text;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.job.Cleanup;
import io.featuregen.spark.job.Pull;
import java.io.IOException;
import java.net.URI;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Text files below a root, cut into ranges that tasks read in parallel. */
public final class TextInput {
  private static final long MIN_RANGE_BYTES = 4L << 20;

  private final SparkSession spark;
  private final Configuration conf;
  private final Path root;
  private final Set<String> inputs;
  private final List<TextFile> files = new ArrayList<>();
  private final long totalBytes;
  private final long rangeBytes;

  public TextInput(
      SparkSession spark,
      Path root,
      List<FileStatus> found,
      TextOptions options,
      Consumer<String> warnings)
      throws IOException {
    this.spark = spark;
    this.conf = Frames.hadoopConf(spark);
    this.root = root;
    this.inputs = options.inputs;
    for (FileStatus file : found) {
      files.add(TextFile.inspect(file, conf, options));
    }
    files.stream()
        .filter(file -> options.encoding == null && Encodings.isGuess(file.charset()))
        .findFirst()
        .ifPresent(
            file ->
                warnings.accept(
                    file.name()
                        + " is not UTF-8, and was read as GBK. Pass --encoding GBK to confirm that,"
                        + " or name another."));
    totalBytes = found.stream().mapToLong(FileStatus::getLen).sum();
    long perCore = totalBytes / spark.sparkContext().defaultParallelism() + 4;
    rangeBytes = Math.min(Frames.maxPartitionBytes(spark), Math.max(MIN_RANGE_BYTES, perCore));
  }

  List<TextFile> files() {
    return files;
  }

  Configuration conf() {
    return conf;
  }

  Broadcast<SerializableConfiguration> broadcastConf() {
    return Frames.context(spark).broadcast(new SerializableConfiguration(conf));
  }

  List<TextFile> split(TextFile file) {
    return file.split(rangeBytes);
  }

  /** How many tasks read so many ranges. Small files share a task. */
  int tasks(int ranges) {
    long byWeight = (totalBytes + ranges * (MIN_RANGE_BYTES / 4)) / rangeBytes + 1;
    return (int) Math.max(1, Math.min(ranges, byWeight));
  }

  Dataset<Row> rows(List<? extends TextRange> ranges, StructType columns) {
    URI base = root.toUri();
    Set<String> read = inputs;
    ArrayList<String> keys = new ArrayList<>();
    files.stream()
        .flatMap(file -> folderValues(base, file).keySet().stream())
        .distinct()
        .filter(key -> Names.matches(key, asList(columns.fieldNames())).isEmpty())
        .forEach(keys::add);
    Broadcast<SerializableConfiguration> shared = broadcastConf();
    ZoneId zone = ZoneId.of(spark.conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
    JavaRDD<InternalRow> rows =
        Frames.context(spark)
            .parallelize(new ArrayList<TextRange>(ranges), tasks(ranges.size()))
            .flatMap(
                range -> {
                  Lines lines = range.file().lines(shared.value().value());
                  Cleanup.atTaskEnd(lines);
                  List<@Nullable String> values =
                      keys.stream().map(folderValues(base, range.file())::get).collect(toList());
                  return closing(
                      range.rows(lines, new RowBuilder(columns, read, values, zone)), lines);
                });
    return Frames.of(spark, rows, RowBuilder.schema(columns, keys));
  }

  /** The {@code k=v} folders between the root and a file. */
  private static Map<String, String> folderValues(URI root, TextFile file) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String folder :
        root.relativize(file.path().getParent().toUri()).getPath().split("/", -1)) {
      int equals = folder.indexOf('=');
      if (equals > 0 && Storage.contains(new Path(root), file.path().getParent())) {
        values.put(
            folder.substring(0, equals), Frames.unescapeFolderName(folder.substring(equals + 1)));
      }
    }
    return values;
  }

  private static Iterator<InternalRow> closing(Iterator<InternalRow> rows, Lines lines) {
    return new Pull<InternalRow>() {
      @Override
      protected @Nullable InternalRow pull() throws IOException {
        if (rows.hasNext()) {
          return rows.next();
        }
        lines.close();
        return null;
      }
    };
  }
}
