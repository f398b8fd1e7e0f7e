package io.featuregen.spark.connector.files;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.exec.UnreadableColumn;
import io.featuregen.spark.format.ColumnarTable;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.DeclaredTypes;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.format.FileTable;
import io.featuregen.spark.format.Inspection;
import io.featuregen.spark.format.csv.CsvTable;
import io.featuregen.spark.format.jsonl.JsonTable;
import io.featuregen.spark.format.orc.OrcFormat;
import io.featuregen.spark.format.parquet.ParquetFormat;
import io.featuregen.spark.format.text.FileHead;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The listed files as a source. Its columns are the files' own, followed by the keys of their
 * {@code k=v} folders.
 */
final class FileSource implements SourceTable {
  private static final Logger LOG = LoggerFactory.getLogger(FileSource.class);
  private static final long MIN_SPLIT_BYTES = 4L << 20;

  /** Opening a file takes about as long as reading this many bytes. */
  private static final long OPEN_COST_BYTES = 1L << 20;

  private final JobScope scope;
  private final FileListing listing;
  private final FileFormat format;
  private final long splitBytes;
  private final FileTable table;
  private final StructType schema;

  /** Maps the name of each column that comes from {@code k=v} folders to the folders' key. */
  private final HashMap<String, String> folderKeys = new HashMap<>();

  FileSource(JobScope scope, FileListing listing, ExpectedColumns expected) {
    this.scope = scope;
    this.listing = listing;
    List<DataFile> files = listing.files();
    long bytes = files.stream().mapToLong(file -> file.length() + OPEN_COST_BYTES).sum();
    splitBytes =
        Math.min(
            SparkSessions.maxPartitionBytes(scope.spark()),
            Math.max(
                MIN_SPLIT_BYTES, bytes / scope.context().defaultParallelism() + Integer.BYTES));
    format =
        files.isEmpty()
            ? FileFormat.CSV
            : scope.options().find(Options.INPUT_FORMAT).orElseGet(this::detectFormat);
    LOG.info(
        "Listed {} of {} in {}",
        Numbers.count(files.size(), "file"),
        Messages.name(format),
        listing);
    table = openTable(expected);
    DeclaredTypes declared = new DeclaredTypes(scope.options());
    schema = withFolderColumns(declared, expected);
    List<String> columns = asList(schema.fieldNames());
    declared.requireAllIn(
        columns,
        "the input " + listing,
        format == FileFormat.CSV
            ? " If its files have no header, pass " + Options.NO_HEADER + "."
            : "");
    scope
        .options()
        .partition()
        .checkKeysOf(listing.toString(), listing.keys(), columns, scope::warn);
    listing.requireKeys(
        listing.keys().stream().filter(expected.all()::contains).collect(toList()),
        "that column has no value in them");
    if (table instanceof ColumnarTable) {
      ((ColumnarTable) table).warnOfMissing(expected.all());
    }
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public SourceLocations locations() {
    return listing.locations();
  }

  @Override
  public Fingerprint fingerprint(List<String> columns) {
    return listing.fingerprint();
  }

  @Override
  public boolean isEmpty() throws IOException {
    boolean byFolders =
        scope.options().partition().keys().stream()
            .allMatch(key -> !ColumnNames.matches(key, listing.keys()).isEmpty());
    return listing.files().isEmpty() || (!byFolders && SourceTable.super.isEmpty());
  }

  @Override
  public Optional<FileFormat> format() {
    return Optional.of(format);
  }

  @Override
  public Optional<RejectFormat> rejectFormat() {
    return table.rejectFormat();
  }

  @Override
  public boolean canBeMalformed() {
    return table.canBeMalformed();
  }

  @Override
  public JavaRDD<InputBatch> scan(List<String> columns, int batchRows) throws IOException {
    PartitionSpec partition = scope.options().partition();
    List<String> filtered =
        Stream.of(schema.fieldNames())
            .filter(name -> !folderKeys.containsKey(name) && partition.valueOf(name) != null)
            .collect(toList());
    StructType read =
        SparkTypes.select(
            schema,
            Stream.concat(columns.stream(), filtered.stream())
                .distinct()
                .filter(name -> !folderKeys.containsKey(name))
                .collect(toList()));
    ConfigException.throwIfAny(UnreadableColumn.problems(read));
    SplitScan scan =
        new SplitScan(
            SparkTypes.select(schema, columns),
            read,
            folderKeys,
            partition,
            SparkSessions.timeZone(scope.spark()));
    List<List<FileSplit>> tasks = pack(table.splits(read, batchRows, splitBytes));
    SharedConf conf = scope.sharedConf();
    return scope
        .context()
        .parallelize(tasks, tasks.size())
        .flatMap(
            splits ->
                PullIterator.flatMap(splits.iterator(), split -> scan.read(split, conf.get())));
  }

  private FileFormat detectFormat() {
    return listing.files().stream()
        .map(file -> Inspection.naming(file, () -> new FileHead(file, scope.hadoopConf()).format()))
        .filter(Optional::isPresent)
        .map(Optional::get)
        .findFirst()
        .orElse(FileFormat.CSV);
  }

  private FileTable openTable(ExpectedColumns expected) {
    switch (format) {
      case PARQUET:
        return new ColumnarTable(scope, listing.files(), new ParquetFormat());
      case ORC:
        return new ColumnarTable(scope, listing.files(), new OrcFormat(scope.options()));
      case CSV:
        return new CsvTable(scope, listing.files(), expected);
      case JSONL:
        return new JsonTable(scope, listing.files(), expected, splitBytes);
    }
    throw new AssertionError(format);
  }

  /**
   * Returns the files' schema with a column for each folder key. As in Hive and Spark, a folder's
   * value overrides a file column of the same name.
   */
  private StructType withFolderColumns(DeclaredTypes declared, ExpectedColumns expected) {
    List<StructField> fields = new ArrayList<>(asList(table.schema().fields()));
    List<String> own = asList(table.schema().fieldNames());
    for (String key : listing.keys()) {
      String name = ColumnNames.matches(key, own).stream().findFirst().orElse(key);
      StructField field = SparkTypes.field(name, declared.typeOf(key).orElse(DataTypes.StringType));
      folderKeys.put(name, key);
      if (!own.contains(name)) {
        fields.add(field);
        continue;
      }
      fields.set(own.indexOf(name), field);
      if (expected.all().contains(name) && !listing.files().isEmpty()) {
        scope.warn(
            Messages.quote(name)
                + " is both a column of the files and the key of their folders. The folders' values"
                + " are taken.");
      }
    }
    return SparkTypes.struct(fields.stream());
  }

  /**
   * Distributes the splits, in order, over tasks of about equal size. Returns at least one task.
   */
  private List<List<FileSplit>> pack(List<FileSplit> splits) {
    ToLongFunction<FileSplit> weight =
        split -> split.length() + OPEN_COST_BYTES * split.length() / split.file().length();
    long total = splits.stream().mapToLong(weight).sum();
    long count = Math.max((total - 1) / splitBytes + 1, scope.context().defaultParallelism());
    TreeMap<Long, List<FileSplit>> tasks = new TreeMap<>();
    long before = 0;
    for (FileSplit split : splits) {
      tasks
          .computeIfAbsent(
              (long) ((before + weight.applyAsLong(split) / 2.0) / total * count),
              task -> new ArrayList<>())
          .add(split);
      before += weight.applyAsLong(split);
    }
    return tasks.isEmpty() ? singletonList(emptyList()) : new ArrayList<>(tasks.values());
  }
}
