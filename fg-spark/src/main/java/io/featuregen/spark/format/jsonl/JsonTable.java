package io.featuregen.spark.format.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.DeclaredTypes;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.format.FileTable;
import io.featuregen.spark.format.Inspection;
import io.featuregen.spark.format.JsonValues;
import io.featuregen.spark.format.text.FileHead;
import io.featuregen.spark.format.text.TextFile;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Tuple3;

/** JSON Lines files. A first pass over all lines finds the columns and their types. */
@SuppressWarnings("NonApiType") // The concrete collections are serializable.
public final class JsonTable implements FileTable {
  private static final int MAX_COLUMNS = 100_000;

  private final JobScope scope;
  private final ExpectedColumns expected;
  private final List<TextFile> files;
  private final Map<String, JsonType> types = new LinkedHashMap<>();
  private final StructType schema;

  public JsonTable(
      JobScope scope, List<DataFile> listed, ExpectedColumns expected, long splitBytes) {
    this.scope = scope;
    this.expected = expected;
    OptionValues options = scope.options();
    files =
        Inspection.ofFiles(
            scope, listed, (file, conf) -> inspect(new FileHead(file, conf), options, conf));
    TextFile.warnOfGuessedEncoding(files, scope);
    List<Tuple3<Integer, TextFile, long[]>> ranges = new ArrayList<>();
    forEachRange(splitBytes, (file, range) -> ranges.add(new Tuple3<>(ranges.size(), file, range)));
    HashSet<String> only =
        options.has(Options.INPUT_SCHEMA) ? namesOfInterest(options) : new HashSet<>();
    Inspection.merged(
            scope,
            ranges,
            (range, conf) ->
                Inspection.naming(
                    range._2().file(),
                    () -> survey(range._1(), range._2(), range._3(), only, conf)),
            new HashMap<String, JsonType>(),
            JsonSurvey::merge)
        .entrySet()
        .stream()
        .sorted(Comparator.comparingLong(column -> column.getValue().firstSeen))
        .forEach(column -> types.put(column.getKey(), column.getValue()));
    types.remove(RejectFormat.REASON);
    types.remove(RejectFormat.LINE);
    DeclaredTypes declared = new DeclaredTypes(options);
    schema =
        types.isEmpty()
            ? declared.assumed(expected)
            : SparkTypes.struct(
                types.keySet().stream()
                    .map(
                        name ->
                            declared
                                .typeOf(name)
                                .map(type -> SparkTypes.field(name, type))
                                .orElseGet(() -> foundField(name))));
    warnOfSpellings();
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public Optional<RejectFormat> rejectFormat() {
    return Optional.of(new JsonRejects());
  }

  @Override
  public List<FileSplit> splits(StructType columns, int batchRows, long splitBytes) {
    ZoneId zone = SparkSessions.timeZone(scope.spark());
    ArrayList<JsonColumn.Plan> plans = new ArrayList<>();
    for (StructField field : columns.fields()) {
      JsonType type = types.get(field.name());
      boolean direct =
          type != null && type.isUniform() && field.dataType().equals(type.commonest());
      plans.add(new JsonColumn.Plan(field, direct, expected.isReadByFeatures(field.name()), zone));
    }
    List<FileSplit> splits = new ArrayList<>();
    forEachRange(
        splitBytes,
        (text, range) ->
            splits.add(
                new FileSplit(text.file(), range[0], range[1], readerOf(text, plans, batchRows))));
    return splits;
  }

  private static FileSplit.RangeReader readerOf(
      TextFile text, ArrayList<JsonColumn.Plan> plans, int batchRows) {
    return (file, start, end, conf) ->
        new JsonReader(new JsonLines(text.lines(start, end, conf)), plans, batchRows);
  }

  private void forEachRange(long splitBytes, BiConsumer<TextFile, long[]> action) {
    for (TextFile file : files) {
      long[] boundaries = file.boundaries(splitBytes);
      IntStream.range(1, boundaries.length)
          .forEach(i -> action.accept(file, Arrays.copyOfRange(boundaries, i - 1, i + 1)));
    }
  }

  private StructField foundField(String name) {
    JsonType found = requireNonNull(types.get(name));
    DataType type = expected.isReadByFeatures(name) ? found.commonest() : found.lossless();
    if (expected.isForComparison() && (!found.isUniform() || type instanceof DoubleType)) {
      return JsonValues.textField(name);
    }
    return SparkTypes.guessedField(name, type, found.guess(type, expected.useOf(name)));
  }

  private HashSet<String> namesOfInterest(OptionValues options) {
    return Stream.concat(Stream.of(options.declaredSchema().fieldNames()), expected.all().stream())
        .map(name -> name.toLowerCase(Locale.ROOT))
        .collect(toCollection(HashSet::new));
  }

  private void warnOfSpellings() {
    types.keySet().stream()
        .filter(expected.all()::contains)
        .collect(groupingBy(name -> name.toLowerCase(Locale.ROOT)))
        .values()
        .stream()
        .filter(names -> names.size() > 1)
        .forEach(
            names ->
                scope.warn(
                    "the keys "
                        + String.join(" and ", names)
                        + " differ only in case, and are taken as different columns."));
  }

  /**
   * Inspects the head of a file, and refuses a file that is one JSON document. Read line by line, a
   * document would give nothing but bad rows or, worse, good rows from the lines that lack a comma.
   */
  private static TextFile inspect(FileHead head, OptionValues options, Configuration conf)
      throws IOException {
    TextFile file = new TextFile(head, FileFormat.JSONL, options);
    try (JsonLines lines = new JsonLines(file.lines(head, conf))) {
      String first = lines.next() ? new String(lines.lines().copy(), UTF_8).trim() : "";
      if (first.equals("{") || first.equals("[") || first.startsWith("[{")) {
        throw new FgException(
            file
                + " is one JSON document, but JSON Lines has one object on each line. 'jq -c'"
                + " converts it.");
      }
    }
    return file;
  }

  /**
   * Returns the types that the well-formed lines of a range have under each key. {@code number} is
   * the position of the range in the input.
   */
  private static HashMap<String, JsonType> survey(
      int number, TextFile file, long[] range, Set<String> ofInterest, Configuration conf)
      throws IOException {
    try (JsonLines lines = new JsonLines(file.lines(range[0], range[1], conf))) {
      JsonSurvey survey = new JsonSurvey(number);
      while (lines.next()) {
        survey.add(lines);
        if (survey.types.size() > MAX_COLUMNS) {
          if (ofInterest.isEmpty()) {
            throw new FgException(
                file
                    + " has more than "
                    + MAX_COLUMNS
                    + " distinct keys. Name the columns to read with "
                    + Options.INPUT_SCHEMA
                    + ".");
          }
          survey
              .types
              .keySet()
              .removeIf(name -> !ofInterest.contains(name.toLowerCase(Locale.ROOT)));
        }
      }
      return survey.types;
    }
  }
}
