package io.featuregen.spark.format;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.UnreadableColumn;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Files that each carry a schema. The table has the columns of all, in types that hold the values
 * of each.
 */
public final class ColumnarTable implements FileTable {
  /** The parts of reading that differ between Parquet and ORC. */
  public interface Format extends Serializable {
    /** Columns that cannot be read are marked as {@link UnreadableColumn}. */
    StructType schemaOf(DataFile file, Configuration conf) throws IOException;

    /**
     * A reader that gives the table's {@code columns} from files like {@code sample}, which has
     * this schema.
     */
    FileSplit.RangeReader reader(
        JobScope scope, DataFile sample, StructType schema, StructType columns, int batchRows)
        throws IOException;
  }

  private final JobScope scope;
  private final Format format;
  private final List<DataFile> files;
  private final List<StructType> schemas;

  /** Each distinct schema, with the first file that has it. */
  private final Map<StructType, DataFile> samples = new LinkedHashMap<>();

  private final StructType schema;

  public ColumnarTable(JobScope scope, List<DataFile> files, Format format) {
    this.scope = scope;
    this.format = format;
    this.files = files;
    schemas = Inspection.ofFiles(scope, files, format::schemaOf);
    for (int i = 0; i < files.size(); i++) {
      samples.putIfAbsent(schemas.get(i), files.get(i));
    }
    schema = merge(new DeclaredTypes(scope.options()));
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public boolean canBeMalformed() {
    return samples.size() > 1 || scope.options().has(Options.INPUT_SCHEMA);
  }

  @Override
  public List<FileSplit> splits(StructType columns, int batchRows, long splitBytes)
      throws IOException {
    Map<StructType, FileSplit.RangeReader> readers = new HashMap<>();
    for (Map.Entry<StructType, DataFile> sample : samples.entrySet()) {
      readers.put(
          sample.getKey(),
          format.reader(scope, sample.getValue(), sample.getKey(), columns, batchRows));
    }
    List<FileSplit> splits = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      splits.addAll(
          FileSplit.of(files.get(i), splitBytes, requireNonNull(readers.get(schemas.get(i)))));
    }
    return splits;
  }

  /** Warns of each file that lacks one of these columns. */
  public void warnOfMissing(Collection<String> columns) {
    Set<String> all = new HashSet<>(asList(schema.fieldNames()));
    samples.forEach(
        (own, sample) -> {
          Set<String> names = new HashSet<>(asList(own.fieldNames()));
          long others = schemas.stream().filter(own::equals).count() - 1;
          columns.stream()
              .filter(
                  name ->
                      !ColumnNames.matches(name, all).isEmpty()
                          && ColumnNames.matches(name, names).isEmpty())
              .forEach(
                  name ->
                      scope.warn(
                          sample
                              + (others == 0
                                  ? " lacks"
                                  : " and " + Numbers.count(others, "more file") + " lack")
                              + " the column "
                              + Messages.quote(name)
                              + ", so its value is missing in those rows."));
        });
  }

  private StructType merge(DeclaredTypes declared) {
    Map<String, StructField> merged = new LinkedHashMap<>();
    Map<String, DataFile> origins = new HashMap<>();
    samples.forEach(
        (own, file) -> {
          Set<String> spelt = new HashSet<>(asList(own.fieldNames()));
          for (StructField field : own.fields()) {
            // Names that differ only in case are one column, unless one file has both.
            String name =
                ColumnNames.matches(field.name(), merged.keySet()).stream()
                    .filter(match -> match.equals(field.name()) || !spelt.contains(match))
                    .findFirst()
                    .orElse(field.name());
            origins.putIfAbsent(name, file);
            boolean twice =
                spelt.size() < own.size()
                    && Collections.frequency(asList(own.fieldNames()), field.name()) > 1;
            merged.merge(
                name,
                typed(
                    twice
                        ? UnreadableColumn.of(
                            name, "is there twice. Rename or drop one of the two.")
                        : field,
                    file,
                    declared),
                (earlier, next) -> widened(earlier, requireNonNull(origins.get(name)), next, file));
          }
        });
    return SparkTypes.struct(merged.values().stream());
  }

  private static StructField typed(StructField field, DataFile file, DeclaredTypes declared) {
    return UnreadableColumn.reason(field)
        .map(reason -> UnreadableColumn.of(field.name(), "of " + file + " " + reason))
        .orElseGet(() -> declared.retype(field, file));
  }

  private static StructField widened(
      StructField earlier, DataFile earlierFile, StructField next, DataFile file) {
    if (UnreadableColumn.reason(earlier).isPresent() || UnreadableColumn.reason(next).isPresent()) {
      return UnreadableColumn.reason(earlier).isPresent() ? earlier : next;
    }
    DataType type = TypeWidening.widen(earlier.dataType(), next.dataType());
    return type != null
        ? new StructField(earlier.name(), type, true, earlier.metadata())
        : UnreadableColumn.of(
            earlier.name(),
            String.format(
                "is %s in %s, but %s in %s. Choose one type with " + Options.INPUT_SCHEMA + ".",
                earlier.dataType().catalogString(),
                earlierFile,
                next.dataType().catalogString(),
                file));
  }
}
