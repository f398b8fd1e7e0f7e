package io.featuregen.spark.connector.maxcompute;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import com.aliyun.odps.Column;
import com.aliyun.odps.TableSchema;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.connector.MissingPartitionException;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.connector.maxcompute.records.OdpsTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.format.DeclaredTypes;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.task.InputBatch;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A MaxCompute table as a source. Only the columns that a job selects are downloaded. */
final class OdpsSource implements SourceTable {
  private static final long DEFAULT_SPLIT_BYTES = 256L << 20;

  /** The smallest split size. A smaller download takes hardly longer than the request for it. */
  private static final long MIN_SPLIT_BYTES = 1L << 20;

  /** The size that is assumed for a cell if the service does not report the size of the table. */
  private static final int ASSUMED_CELL_BYTES = 16;

  private final JobScope scope;
  private final OdpsTable table;
  private final ZoneId zone;
  private final List<String> keys;

  /** Maps each column that is not a partition key to the name of its type in MaxCompute. */
  private final Map<String, String> odpsTypes;

  /**
   * The columns in the types in which they are downloaded, before {@code --input-schema} converts
   * them.
   */
  private final List<StructField> stored = new ArrayList<>();

  private final Set<String> inexact = new HashSet<>();
  private final StructType schema;
  private final List<Map<String, String>> partitions;
  private @Nullable List<Download> downloads;

  OdpsSource(JobScope scope, TableName name) {
    this.scope = scope;
    table = new OdpsTable(scope, name);
    zone = SparkSessions.timeZone(scope.spark());
    requireReadable(name);
    TableSchema found = table.schema();
    keys = OdpsTable.partitionKeys(found);
    odpsTypes = OdpsTable.columnTypes(found);
    scope
        .options()
        .partition()
        .checkKeysOf(name.toString(), keys, new ArrayList<>(odpsTypes.keySet()), scope::warn);
    DeclaredTypes declared = new DeclaredTypes(scope.options());
    schema =
        SparkTypes.struct(
            Stream.concat(found.getColumns().stream(), found.getPartitionColumns().stream())
                .map(column -> addColumn(column, declared.typeOf(column.getName()).orElse(null))));
    declared.requireAllIn(asList(schema.fieldNames()), "the input " + name, "");
    partitions = choosePartitions();
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public SourceLocations locations() {
    return new SourceLocations().addTable(table.name.identity());
  }

  @Override
  public List<String> partitionKeys() {
    return keys;
  }

  @Override
  public boolean canBeMalformed() {
    return scope.options().has(Options.INPUT_SCHEMA);
  }

  @Override
  public boolean canBeInexact(String column) {
    return inexact.contains(column);
  }

  @Override
  public Fingerprint fingerprint(List<String> columns) {
    return Fingerprint.unknown("it reads the MaxCompute table " + table.name);
  }

  @Override
  public JavaRDD<InputBatch> scan(List<String> columns, int batchRows) {
    PartitionSpec partition = scope.options().partition();
    List<String> read =
        Stream.concat(
                columns.stream(),
                odpsTypes.keySet().stream().filter(name -> partition.valueOf(name) != null))
            .filter(odpsTypes::containsKey)
            .distinct()
            .collect(toList());
    DownloadScan scan =
        new DownloadScan(
            SparkTypes.select(schema, columns),
            SparkTypes.select(schema, read),
            SparkTypes.struct(stored.stream()),
            partition,
            zone,
            batchRows);
    if (downloads == null) {
      downloads = split(partitions.stream().map(this::beginDownload).collect(toList()));
    }
    return scope
        .context()
        .parallelize(downloads, Math.max(1, downloads.size()))
        .flatMap(scan::read);
  }

  private void requireReadable(TableName name) {
    if (!table.exists()) {
      throw new FgException("The input " + name + " does not exist.");
    }
    Optional<String> kind = table.unservedKind();
    if (kind.isPresent()) {
      TableName copy =
          name.sibling(name.table.substring(0, Math.min(name.table.length(), 120)) + "_copy");
      throw new FgException(
          "The input "
              + name
              + " is "
              + kind.get()
              + ", which Tunnel does not serve. Copy the rows that you need into a plain table, and"
              + " read "
              + copy
              + ":\n  CREATE TABLE "
              + copy.sql()
              + " LIFECYCLE 7 AS SELECT * FROM "
              + name.sql()
              + ";");
    }
  }

  /**
   * Records the type in which a column is downloaded, and returns the column as the job sees it. A
   * timestamp or a decimal that is declared as a string keeps all its digits. A timestamp that is
   * declared as a timestamp may lose its nanoseconds.
   */
  private StructField addColumn(Column column, @Nullable DataType declared) {
    StructField field = OdpsTypes.toSpark(column.getName(), column.getTypeInfo());
    boolean mayLoseDigits = OdpsTypes.mayLoseDigits(column.getTypeInfo());
    boolean asText =
        mayLoseDigits
            && field.dataType() instanceof AtomicType
            && declared != null
            && !PartitionTypes.isTimestamp(declared);
    stored.add(asText ? SparkTypes.field(field.name(), DataTypes.StringType) : field);
    if (mayLoseDigits
        && !asText
        && (declared == null || declared.catalogString().contains("decimal"))) {
      inexact.add(field.name());
    }
    return declared == null ? field : SparkTypes.field(field.name(), declared);
  }

  /** Returns the table's partitions that both {@code --partition} and the location select. */
  private List<Map<String, String>> choosePartitions() {
    List<PartitionSpec> named =
        table.name.partitions.isEmpty() ? singletonList(PartitionSpec.NONE) : table.name.partitions;
    Set<Map<String, String>> chosen = new LinkedHashSet<>();
    for (PartitionSpec own : named) {
      if (own.keys().stream().anyMatch(key -> ColumnNames.matches(key, keys).isEmpty())) {
        throw new FgException(
            "The input "
                + table.name
                + " has no partition "
                + own
                + ": its partition keys are "
                + keys
                + ".");
      }
      chosen.addAll(partitionsIn(scope.options().partition().and(own)));
    }
    return new ArrayList<>(chosen);
  }

  private List<Map<String, String>> partitionsIn(PartitionSpec partition) {
    Map<String, String> named = new LinkedHashMap<>();
    keys.stream()
        .filter(key -> partition.valueOf(key) != null)
        .forEach(key -> named.put(key, requireNonNull(partition.valueOf(key))));
    if (named.size() == keys.size() && table.has(named)) {
      return singletonList(named);
    }
    // In a column of integers, 01 and 1 are one value.
    List<Map<String, String>> chosen =
        table.partitions().stream()
            .filter(
                values ->
                    named.keySet().stream()
                        .allMatch(key -> typed(key, named).equals(typed(key, values))))
            .collect(toList());
    if (chosen.isEmpty() && !named.isEmpty()) {
      throw new MissingPartitionException(
          "The input " + table.name + " has no partition " + partition + ".");
    }
    return chosen;
  }

  private Object typed(String key, Map<String, String> partition) {
    return PartitionTypes.parse(requireNonNull(partition.get(key)), schema.apply(key), zone);
  }

  private DownloadSession beginDownload(Map<String, String> partition) {
    DownloadSession session =
        table.service.call(
            "begin a download of " + table.name,
            DownloadSession.begin(new Tunnel(table, partition)));
    if (!session.schema.columns().entrySet().containsAll(odpsTypes.entrySet())) {
      throw new FgException("The columns of " + table.name + " have changed since the run began.");
    }
    return session;
  }

  /**
   * Splits the sessions into ranges of rows. Unless the input is small, there is at least one split
   * for each core, since the service limits the speed of each stream.
   */
  private List<Download> split(List<DownloadSession> sessions) {
    long[] sizes = sessions.stream().mapToLong(this::bytesOf).toArray();
    long splitBytes =
        Math.min(
            scope.options().splitBytes(DEFAULT_SPLIT_BYTES),
            Math.max(
                MIN_SPLIT_BYTES,
                Arrays.stream(sizes).sum() / scope.context().defaultParallelism() + 1));
    List<Download> splits = new ArrayList<>();
    for (int i = 0; i < sizes.length; i++) {
      DownloadSession session = sessions.get(i);
      long step = (session.rows - 1) / ((sizes[i] - 1) / splitBytes + 1) + 1;
      for (long start = 0; start < session.rows; start += step) {
        splits.add(new Download(session, start, Math.min(session.rows, start + step)));
      }
    }
    return splits;
  }

  private long bytesOf(DownloadSession session) {
    long bytes = table.statistics(session.tunnel.partition).bytes;
    return bytes > 0 ? bytes : Math.max(1, session.rows * odpsTypes.size() * ASSUMED_CELL_BYTES);
  }
}
