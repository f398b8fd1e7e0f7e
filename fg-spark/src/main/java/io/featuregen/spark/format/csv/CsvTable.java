package io.featuregen.spark.format.csv;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.DeclaredTypes;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.format.FileTable;
import io.featuregen.spark.format.Inspection;
import io.featuregen.spark.format.text.FileHead;
import io.featuregen.spark.format.text.TextFile;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Quoting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/** CSV files. Each has its own separator and order of columns, but all have the same columns. */
public final class CsvTable implements FileTable {
  private final JobScope scope;
  private final ExpectedColumns expected;
  private final List<CsvDialect> dialects;
  private final StructType schema;

  /** For each distinct header, the table column that each cell of a record belongs to. */
  private final Map<List<String>, int[]> cellColumns = new HashMap<>();

  public CsvTable(JobScope scope, List<DataFile> files, ExpectedColumns expected) {
    this.scope = scope;
    this.expected = expected;
    OptionValues options = scope.options();
    List<String> declaredNames = new ArrayList<>(asList(options.declaredSchema().fieldNames()));
    HashMap<List<String>, CsvDialect> firstByNames = new HashMap<>();
    dialects =
        Inspection.ofFiles(
                scope,
                files,
                (file, conf) -> {
                  FileHead head = new FileHead(file, conf);
                  CsvDialect dialect =
                      CsvSample.sniff(
                          new TextFile(head, FileFormat.CSV, options),
                          head,
                          conf,
                          options,
                          declaredNames,
                          expected);
                  if (dialect == null) {
                    return new CsvDialect[0];
                  }
                  dialect.shareHeader(firstByNames);
                  return new CsvDialect[] {dialect};
                })
            .stream()
            .flatMap(Arrays::stream)
            .collect(toList());
    DeclaredTypes declared = new DeclaredTypes(options);
    schema =
        dialects.isEmpty()
            ? declared.assumed(expected)
            : declared.orText(asList(dialects.get(0).names));
    TextFile.warnOfGuessedEncoding(
        dialects.stream().map(dialect -> dialect.file).collect(toList()), scope);
    Set<String> warned = new HashSet<>();
    for (CsvDialect dialect : dialects) {
      cellColumns.computeIfAbsent(asList(dialect.names), names -> columnsOfCells(dialect));
      Stream.of(dialect.floatIds)
          .filter(
              name ->
                  declared.typeOf(name).orElse(DataTypes.StringType) instanceof StringType
                      && warned.add(name))
          .forEach(
              name ->
                  scope.warn(
                      "the ids in column "
                          + Messages.quote(name)
                          + " of "
                          + dialect.file
                          + " end in .0, as pandas writes integers beside a missing value. They are"
                          + " taken as written, so 4711.0 is not 4711; "
                          + Options.INPUT_SCHEMA.with(Messages.visible(name) + " bigint")
                          + " drops the fraction."));
    }
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public Optional<RejectFormat> rejectFormat() {
    return Optional.of(new CsvRejects(separator(), schema.size()));
  }

  /**
   * Plans splits that start at record boundaries. A range may start within a quoted line break, and
   * a file's style of quoting may show only at its end. So one parallel pass checks the files that
   * have several ranges, and each file that may be affected is then surveyed as a whole.
   */
  @Override
  public List<FileSplit> splits(StructType columns, int batchRows, long splitBytes) {
    List<long[]> planned =
        dialects.stream().map(dialect -> dialect.file.boundaries(splitBytes)).collect(toList());
    Map<Integer, CsvSurvey> surveys = survey(planned);
    CsvColumns wanted =
        new CsvColumns(
            schema,
            columns,
            separator(),
            expected,
            scope.options(),
            SparkSessions.timeZone(scope.spark()));
    List<FileSplit> splits = new ArrayList<>();
    for (int i = 0; i < dialects.size(); i++) {
      CsvDialect dialect = dialects.get(i);
      CsvSurvey survey = surveys.get(i);
      long[] boundaries = survey == null ? planned.get(i) : survey.boundaries;
      Quoting quoting =
          survey != null
              ? survey.quoting
              : dialect.quoting == null && boundaries.length > 2 ? Quoting.DOUBLE : dialect.quoting;
      int[] cells = requireNonNull(cellColumns.get(asList(dialect.names)));
      FileSplit.RangeReader reader =
          (file, start, end, conf) ->
              new CsvReader(
                  dialect,
                  quoting,
                  cells,
                  wanted,
                  batchRows,
                  dialect.dataLines(start, end, conf),
                  conf);
      for (int range = 1; range < boundaries.length; range++) {
        splits.add(
            new FileSplit(dialect.file.file(), boundaries[range - 1], boundaries[range], reader));
      }
    }
    return splits;
  }

  private Map<Integer, CsvSurvey> survey(List<long[]> planned) {
    List<Tuple2<CsvDialect, long[]>> ranges = new ArrayList<>();
    List<Integer> owners = new ArrayList<>();
    for (int i = 0; i < dialects.size(); i++) {
      long[] boundaries = planned.get(i);
      for (int range = 1;
          range < boundaries.length
              && boundaries.length > 2
              && dialects.get(i).quoting != Quoting.NONE;
          range++) {
        ranges.add(
            new Tuple2<>(dialects.get(i), Arrays.copyOfRange(boundaries, range - 1, range + 1)));
        owners.add(i);
      }
    }
    List<Boolean> plain =
        Inspection.inTasks(
            scope,
            ranges,
            (range, conf) ->
                Inspection.naming(
                    range._1().file.file(),
                    () -> CsvSurvey.isPlain(range._1(), range._2()[0], range._2()[1], conf)));
    List<Integer> doubtful =
        IntStream.range(0, plain.size())
            .filter(i -> !plain.get(i))
            .mapToObj(owners::get)
            .distinct()
            .collect(toList());
    List<CsvSurvey> surveys =
        Inspection.inTasks(
            scope,
            doubtful.stream()
                .map(i -> new Tuple2<>(dialects.get(i), planned.get(i)))
                .collect(toList()),
            (file, conf) ->
                Inspection.naming(
                    file._1().file.file(), () -> CsvSurvey.best(file._1(), file._2(), conf)));
    return IntStream.range(0, doubtful.size()).boxed().collect(toMap(doubtful::get, surveys::get));
  }

  /** Returns the separator of the first file, or a comma if no file has a record. */
  private String separator() {
    return dialects.isEmpty() ? "," : dialects.get(0).separator;
  }

  /**
   * Returns, for each cell of a file's records, the index of its table column. The index is -1 for
   * the reason column of a file of rejected rows.
   */
  private int[] columnsOfCells(CsvDialect dialect) {
    List<String> free = new ArrayList<>(asList(schema.fieldNames()));
    int[] columns = new int[dialect.names.length];
    for (int i = 0; i < columns.length; i++) {
      String name = dialect.names[i];
      boolean inPlace = i < free.size() && free.get(i).equals(name);
      columns[i] =
          inPlace
              ? i
              : ColumnNames.matches(name, free).stream()
                  .mapToInt(free::indexOf)
                  .findFirst()
                  .orElse(-1);
      if (columns[i] >= 0) {
        free.set(columns[i], "");
      } else if (!name.equals(RejectFormat.REASON)) {
        free.add(name);
      }
    }
    free.removeIf(String::isEmpty);
    if (!free.isEmpty()) {
      throw new FgException(
          dialect.file
              + " and "
              + dialects.get(0).file
              + " differ in their columns: only one has "
              + Messages.quote(free.get(0))
              + ".");
    }
    return columns;
  }
}
