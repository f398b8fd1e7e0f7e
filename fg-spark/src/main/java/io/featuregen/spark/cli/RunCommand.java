package io.featuregen.spark.cli;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.io.CatalogTable;
import io.featuregen.spark.io.DataSink;
import io.featuregen.spark.io.FileFormat;
import io.featuregen.spark.io.FileSink;
import io.featuregen.spark.io.Quarantine;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.io.TableOption;
import io.featuregen.spark.io.TableSink;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.job.FeatureJob;
import io.featuregen.spark.job.Tally;
import io.featuregen.spark.maxcompute.OdpsSink;
import io.featuregen.spark.maxcompute.TableName;
import io.featuregen.spark.report.Numbers;
import io.featuregen.spark.report.RunReport;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fg run}. */
@Command(
    name = "run",
    description = "Computes the features of a sample table and writes them.",
    footer = {
      "",
      "Example:",
      "  fg run --config fg.json --input samples --output features --partition dt=20260101"
    })
final class RunCommand extends BaseCommand {
  private static final int DEBUG_ROWS = 3;

  @Mixin ConfigOptions config;
  @Mixin ShapeOptions shape;
  @Mixin InputOption input;
  @Mixin SourceOptions source;
  @Mixin BadValueOptions badValues;
  @Mixin TableOptions table;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "TARGET",
      order = 2,
      description = "odps://project/table; table:db.name; or a folder or Hadoop URI.")
  String output;

  @Option(
      names = "--overwrite",
      order = 4,
      description = "Replace the target, once the new rows are complete.")
  boolean overwrite;

  @Option(
      names = "--output-format",
      paramLabel = "FORMAT",
      order = 5,
      description = "parquet (the default), orc, csv or jsonl.")
  String format = "parquet";

  @Option(
      names = "--report",
      paramLabel = "PATH",
      order = 6,
      description = "A folder, or a name ending in .json or .html. Default: the output folder.")
  @Nullable String report;

  @Option(
      names = "--debug",
      order = 7,
      description = "Log the inputs and features of the first rows.")
  boolean debug;

  @Override
  int run(Sessions sessions, Console console) throws IOException {
    Instant started = Instant.now();
    badValues.maxShare();
    try (DataSink sink = sink(console)) {
      FgHandler handler = config.draft(sessions, shape.bucketize());
      console.warnSome(handler.warnings(), "'fg check' lists all");
      sessions.expect(output);
      Samples samples = source.open(input.location, sessions, handler, shape.reserves(handler));
      Binding binding = shape.bind(samples, handler, source.partition().keys()).checked();
      if (table.recreate && !badValues.allowEmpty && samples.data().isEmpty()) {
        throw BadValueOptions.emptyInput();
      }
      sink.prepare(sessions.spark(), samples, binding.outputSchema());
      if (debug) {
        Preview.of(samples.data(), handler, shape.reserves(handler), DEBUG_ROWS)
            .forEach(console::note);
      }
      execute(samples, binding, sink, started, console);
    }
    return OK;
  }

  @SuppressWarnings("try") // The progress lines need no more than to be stopped.
  private void execute(
      Samples samples, Binding binding, DataSink sink, Instant started, Console console)
      throws IOException {
    SparkSession spark = samples.data().sparkSession();
    ReportTarget reports = new ReportTarget(report, sink.folder(), Frames.hadoopConf(spark));
    String features = Numbers.count(binding.handler().allFeatureNames().size(), "feature");
    console.note("Computing " + features + " from " + input.location);
    try (Quarantine quarantine =
            badValues.quarantine(samples, sink, source.partition(), overwrite);
        Progress progress = new Progress(spark, console)) {
      Tally tally = new Tally();
      spark.sparkContext().register(tally);
      FeatureJob job =
          new FeatureJob(
              samples.data(),
              binding,
              badValues.policy,
              tally,
              quarantine == null ? null : quarantine.rejects());
      Frames.withSqlSettings(spark, () -> sink.write(job));
      badValues.check(tally);
      RunReport summary = RunReport.of(binding.handler().recipe(), tally, started, about(sink));
      reports.writeBeforePublishing(summary);
      if (quarantine != null) {
        quarantine.publish(tally);
      }
      sink.publish();
      reports.writeAfterPublishing(summary);
      console.warnSome(summary.warnings(), reports.hint());
      warnOfBadRows(tally, quarantine, console);
      double seconds = Duration.between(started, Instant.now()).toMillis() / 1000.0;
      String rejected =
          tally.rowsRejected() == 0
              ? ""
              : " (" + Numbers.grouped(tally.rowsRejected()) + " rejected)";
      console.result(
          String.format(
              Locale.ROOT,
              "Wrote %s%s with %s in %.1f s to %s",
              Numbers.count(tally.rowsOut(), "row"),
              rejected,
              features,
              seconds,
              sink.name()));
    }
  }

  private static void warnOfBadRows(Tally tally, @Nullable Quarantine quarantine, Console console) {
    List<String> fates = new ArrayList<>();
    if (tally.rowsBad() > tally.rowsRejected()) {
      fates.add(
          Numbers.count(tally.rowsBad() - tally.rowsRejected(), "row")
              + " got a default for a bad value");
    }
    if (quarantine != null && tally.rowsRejected() > 0) {
      fates.add(Numbers.count(tally.rowsRejected(), "bad row") + " went to " + quarantine.name());
    }
    if (!fates.isEmpty()) {
      console.warn(String.join(", and ", fates) + ".\nThe first: " + tally.firstFault());
    }
  }

  private Map<String, String> about(DataSink sink) {
    Map<String, String> about = new LinkedHashMap<>();
    about.put("config", config.location);
    about.put("input", input.location);
    about.put("output", sink.name());
    about.put("on_bad_value", Names.of(badValues.policy));
    about.replaceAll((key, value) -> Console.withoutSecrets(value));
    return about;
  }

  private DataSink sink(Console console) {
    Set<TableOption> permissions = table.permissions();
    if (overwrite) {
      permissions.add(TableOption.OVERWRITE);
    }
    if (output.startsWith(TableName.SCHEME)) {
      return new OdpsSink(
          new TableName(output),
          source.partition(),
          source.endpoints(),
          permissions,
          table.lifecycle(),
          console::warn);
    }
    if (output.startsWith(CatalogTable.SCHEME)) {
      return new TableSink(output, source.partition(), permissions);
    }
    if (table.recreate) {
      throw new FgException(
          "--force-delete-output-table is for tables. To replace a folder, pass --overwrite.");
    }
    return new FileSink(output, source.partition(), FileFormat.named(format), overwrite);
  }
}
