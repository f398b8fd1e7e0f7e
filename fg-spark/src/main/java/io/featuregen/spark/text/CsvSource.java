package io.featuregen.spark.text;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.job.Marks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** CSV files. Each has its own separator and order of columns, but all have the same columns. */
public final class CsvSource {
  private static final String SEPARATORS = ",\t;|\u0001";

  private final SparkSession spark;
  private final TextOptions options;
  private final TextInput input;
  private final List<TextFile> files = new ArrayList<>();
  private final List<CsvDialect> dialects = new ArrayList<>();

  public CsvSource(SparkSession spark, TextInput input, TextOptions options) throws IOException {
    this.spark = spark;
    this.options = options;
    this.input = input;
    for (TextFile file : input.files()) {
      CsvDialect dialect = sniff(file);
      if (dialect != null) {
        files.add(file);
        dialects.add(dialect);
      }
    }
  }

  /** The separator of the first file. */
  public char separator() {
    return dialects.isEmpty() ? ',' : dialects.get(0).separator;
  }

  public Dataset<Row> read() {
    StructType columns =
        dialects.isEmpty()
            ? options.assumedSchema()
            : Marks.data(options.typed(asList(dialects.get(0).names)));
    List<CsvRange> ranges = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      int[] places = places(i, columns);
      for (TextFile range : input.split(files.get(i))) {
        ranges.add(new CsvRange(range, dialects.get(i), places));
      }
    }
    markOpenRecords(ranges);
    return input.rows(ranges, columns);
  }

  private @Nullable CsvDialect sniff(TextFile file) throws IOException {
    List<CsvSample> samples = new ArrayList<>();
    for (char separator :
        (options.separator == null ? SEPARATORS : options.separator.toString()).toCharArray()) {
      samples.add(new CsvSample(file, input.conf(), options, separator));
    }
    if (samples.stream().anyMatch(CsvSample::isEmpty)) {
      return null;
    }
    samples.sort(Comparator.comparingInt(sample -> -sample.score()));
    CsvDialect best = samples.get(0).dialect(file.name());
    if (samples.size() > 1
        && best.names.length > 1
        && samples.get(0).score() > 0
        && samples.get(0).score() == samples.get(1).score()) {
      throw new FgException(
          String.format(
              "Cannot tell whether %s is separated by %s or by %s: its first lines fit both"
                  + " equally. Pass --separator.",
              file.name(),
              Names.quote(String.valueOf(best.separator)),
              Names.quote(String.valueOf(samples.get(1).separator))));
    }
    return best;
  }

  /** For each cell of a file's records, the column that it fills, or -1 for a mark. */
  private int[] places(int file, StructType columns) {
    List<String> free = new ArrayList<>(asList(columns.fieldNames()));
    String[] names = dialects.get(file).names;
    int[] places = new int[names.length];
    for (int i = 0; i < names.length; i++) {
      List<String> matches = Names.matches(names[i], free);
      places[i] = matches.isEmpty() ? -1 : free.indexOf(matches.get(0));
      if (places[i] >= 0) {
        free.set(places[i], "");
      } else if (!Marks.isMark(names[i])) {
        free.add(names[i]);
      }
    }
    free.removeIf(String::isEmpty);
    if (!free.isEmpty()) {
      throw new FgException(
          files.get(file).name()
              + " and "
              + files.get(0).name()
              + " differ in their columns: only one has "
              + Names.quote(free.get(0))
              + ".");
    }
    return places;
  }

  /**
   * A range may start inside a quoted line break. One parallel pass finds how each range ends for
   * either way of starting, and then the truth follows from the top of each file.
   */
  private void markOpenRecords(List<CsvRange> ranges) {
    List<CsvRange> followed = new ArrayList<>();
    for (int i = 1; i < ranges.size(); i++) {
      if (ranges.get(i).continuesFile()) {
        followed.add(ranges.get(i - 1));
      }
    }
    if (followed.isEmpty()) {
      return;
    }
    Broadcast<SerializableConfiguration> conf = input.broadcastConf();
    Iterator<boolean[]> endings =
        Frames.context(spark)
            .parallelize(followed, followed.size())
            .map(range -> range.endsOpen(conf.value().value()))
            .collect()
            .iterator();
    for (int i = 1; i < ranges.size(); i++) {
      if (ranges.get(i).continuesFile()) {
        ranges.get(i).startsOpen = endings.next()[ranges.get(i - 1).startsOpen ? 1 : 0];
      }
    }
  }
}
