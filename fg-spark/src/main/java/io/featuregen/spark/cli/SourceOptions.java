package io.featuregen.spark.cli;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.io.CatalogTable;
import io.featuregen.spark.io.DataSource;
import io.featuregen.spark.io.FileFormat;
import io.featuregen.spark.io.FileSource;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.io.TableSource;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.job.Marks;
import io.featuregen.spark.job.Reserve;
import io.featuregen.spark.maxcompute.Endpoints;
import io.featuregen.spark.maxcompute.OdpsSource;
import io.featuregen.spark.maxcompute.TableName;
import io.featuregen.spark.text.TextOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say how to read a source. */
final class SourceOptions {
  private static final long DEFAULT_SPLIT_BYTES = 256L << 20;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--partition",
      paramLabel = "K=V[,K=V]",
      order = 3,
      description = "The partition to read. A run writes the same one.")
  @Nullable String partition;

  @Option(
      names = "--input-format",
      paramLabel = "FORMAT",
      order = 40,
      description = "parquet, orc, csv or jsonl. Default: by the content.")
  @Nullable String format;

  @Option(
      names = "--input-schema",
      paramLabel = "DDL",
      order = 41,
      description = "Column types, as in 'label int, tags array<string>'.")
  @Nullable String schema;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 42,
      description = "Of text files. Default: UTF-8, UTF-16 or GBK, as detected.")
  @Nullable Charset encoding;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      order = 43,
      description = "Of CSV cells: a character, or 'tab'. Default: detected.")
  @Nullable String separator;

  @Option(
      names = "--no-header",
      order = 44,
      description = "The CSV has no header. Columns are _c0, _c1, ... or those of --input-schema.")
  boolean noHeader;

  @Option(
      names = "--no-quotes",
      order = 45,
      description = "Quotes in the CSV are ordinary characters.")
  boolean noQuotes;

  @Option(
      names = "--split-size",
      paramLabel = "MB",
      order = 46,
      description = "Input for one task. Default: 128 for files, 256 for MaxCompute.")
  @Nullable Double splitSize;

  @Option(
      names = "--odps-endpoint",
      paramLabel = "URL",
      order = 60,
      description = "MaxCompute's endpoint. There is no default.")
  @Nullable String odpsEndpoint;

  @Option(
      names = "--tunnel-endpoint",
      paramLabel = "URL",
      order = 61,
      description = "Tunnel's endpoint. Default: ask MaxCompute.")
  @Nullable String tunnelEndpoint;

  @Option(
      names = "--odps-timeout",
      paramLabel = "SECONDS",
      order = 62,
      description = "How long MaxCompute may be busy or silent. Default: 600.")
  int odpsTimeout = 600;

  PartitionValues partition() {
    return partition == null ? PartitionValues.NONE : PartitionValues.parse(partition);
  }

  Endpoints endpoints() {
    if (odpsTimeout <= 0) {
      throw new FgException("--odps-timeout must be above 0.");
    }
    return new Endpoints(odpsEndpoint, tunnelEndpoint, Duration.ofSeconds(odpsTimeout));
  }

  /** For a source that seems to lack columns: what its first line was taken for. */
  static void explainHeader(Samples samples, Binding binding) {
    if (samples.rejectFormat().isCsv()
        && binding.plan().columns().isEmpty()
        && !binding.plan().problems().isEmpty()) {
      String header =
          Names.quote(String.join(", ", Marks.data(samples.data().schema()).fieldNames()));
      List<String> problems = binding.problems();
      problems.add(
          problems.remove(problems.size() - 1)
              + "\nThe input's columns were read as "
              + header
              + ". If that is wrong, pass --separator, --encoding, or --no-header with"
              + " --input-schema.");
    }
  }

  /** Opens the input of a handler. If that fails, the handler's own problems are listed as well. */
  Samples open(String location, Sessions sessions, FgHandler handler, List<String> reserves)
      throws IOException {
    Set<String> inputs = new HashSet<>();
    Stream.of(handler.userInputs(), handler.itemInputs(), handler.contextInputs())
        .forEach(inputs::addAll);
    List<String> copied =
        reserves.stream()
            .map(text -> Reserve.parse(text).column())
            .filter(name -> !name.isEmpty())
            .collect(toList());
    try {
      return open(location, sessions, inputs, copied);
    } catch (FgException e) {
      List<String> problems = handler.problems();
      problems.add(String.valueOf(e.getMessage()));
      throw problems.size() == 1 ? e : new ConfigException(problems);
    }
  }

  /** The caller expects the columns that features read, and some others. */
  Samples open(
      String location, Sessions sessions, Collection<String> inputs, Collection<String> others)
      throws IOException {
    sessions.expect(location);
    if (splitSize != null) {
      sessions.set("spark.sql.files.maxPartitionBytes", Long.toString(splitBytes()));
    }
    return source(location, inputs, others).open(sessions.spark());
  }

  private DataSource source(String location, Collection<String> inputs, Collection<String> others) {
    if (location.startsWith(TableName.SCHEME)) {
      return new OdpsSource(new TableName(location), partition(), endpoints(), splitBytes());
    }
    if (location.startsWith(CatalogTable.SCHEME)) {
      return new TableSource(location, partition());
    }
    Set<TextOptions.Switch> switches = EnumSet.noneOf(TextOptions.Switch.class);
    if (noHeader) {
      switches.add(TextOptions.Switch.NO_HEADER);
    }
    if (noQuotes) {
      switches.add(TextOptions.Switch.NO_QUOTES);
    }
    TextOptions text = new TextOptions(encoding, separator(), switches, schema(), inputs, others);
    return new FileSource(
        location,
        partition(),
        format == null ? null : FileFormat.named(format),
        text,
        Console.of(command)::warn);
  }

  private long splitBytes() {
    if (splitSize != null && !(splitSize > 0)) {
      throw new FgException("--split-size must be above 0.");
    }
    return splitSize == null ? DEFAULT_SPLIT_BYTES : Math.max(1, (long) (splitSize * (1 << 20)));
  }

  StructType schema() {
    try {
      return schema == null ? new StructType() : StructType.fromDDL(schema);
    } catch (Exception e) {
      throw new FgException(
          "--input-schema must list names and types, as in 'label int, tags array<string>': "
              + String.valueOf(e.getMessage()).trim().replaceAll("(?s)\n.*", ""),
          e);
    }
  }

  private @Nullable Character separator() {
    if (separator == null) {
      return null;
    }
    if (separator.matches("(?i)tab|\\\\t")) {
      return '\t';
    }
    if (separator.matches("\\\\u\\p{XDigit}{4}")) {
      return (char) Integer.parseInt(separator.substring(2), 16);
    }
    if (!separator.matches("[^\"\r\n]") || separator.length() != 1) {
      throw new FgException(
          "--separator takes one character, 'tab', or an escape such as \\u0001; not "
              + Names.quote(separator)
              + ".");
    }
    return separator.charAt(0);
  }
}
