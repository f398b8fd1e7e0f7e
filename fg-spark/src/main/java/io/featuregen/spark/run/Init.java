package io.featuregen.spark.run;

import static java.util.Collections.emptyList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.init.ConfigDraft;
import io.featuregen.spark.init.HeaderCheck;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.report.TextTable;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * {@code featuregen init}: drafts a config, and saves it. If the input turns out to need more
 * options, such as {@code --no-header}, they are added.
 */
public final class Init {
  private final @Nullable ConfigOutput output;
  private JobScope scope;
  private final @Nullable Dataset<Row> samples;
  private ConfigDraft draft;
  private String renamingReserves = "";

  /** Drafts a config for the samples that the options name, unless they are given. */
  public Init(JobScope job, @Nullable Dataset<Row> samples) throws IOException {
    scope = job;
    this.samples = samples;
    output = scope.options().has(Options.OUTPUT) ? new ConfigOutput(scope) : null;
    if (output != null
        && !scope.get(Options.OVERWRITE)
        && Storage.of(output.target(), scope.hadoopConf()).exists(output.target())) {
      throw new FgException(
          scope.get(Options.OUTPUT)
              + " already exists. Pass "
              + Options.OVERWRITE
              + " to replace it.");
    }
    noticeMissingHeader();
    draft = newDraft();
    Optional<String> nullValue =
        draft
            .neededNullValue()
            .filter(mark -> samples == null && !job.options().has(Options.NULL_VALUE));
    if (nullValue.isPresent()) {
      scope = scope.with(Options.NULL_VALUE, nullValue.get());
      scope.warn(
          "some numbers are written "
              + Messages.quote(nullValue.get())
              + " where they are missing, so every command needs "
              + Options.NULL_VALUE.with(nullValue.get())
              + ".");
      draft = newDraft();
    }
    draft.warnings().forEach(scope::warn);
    if (draft.hasMalformedRows()) {
      scope = scope.with(Options.ON_BAD_VALUE, "quarantine");
    }
  }

  /** The draft as an fg.json. */
  public String json() {
    return draft.json();
  }

  /**
   * Writes the draft to {@code --output}. A pipeline.config cannot ask to be fitted, so it is
   * fitted first.
   */
  public Init save() throws IOException {
    ConfigOutput file = requireNonNull(output);
    FgHandler handler =
        FgHandler.parse(json(), FgOptions.defaults().withBucketize(FgOptions.Bucketize.OFF));
    if (file.isPipeline()
        && handler.reserves().stream()
            .map(Reserve::parse)
            .anyMatch(reserve -> !reserve.name().equals(reserve.column()))) {
      // A pipeline.config cannot rename a column, so the run has to.
      renamingReserves = " " + Options.RESERVES.with(String.join(",", handler.reserves()));
    }
    if (file.isPipeline() && draft.needsFit()) {
      new Fit(scope, handler, samples).save();
    } else {
      file.write(
          file.isPipeline()
              ? Conversion.toPipeline(scope, FgHandler.parse(json(), FgOptions.defaults()))
              : json(),
          null,
          ".");
    }
    return this;
  }

  /**
   * Lines that say what was drafted for each column and why, and on the command line what to run
   * next.
   */
  public List<String> summary() {
    List<String> lines = new ArrayList<>(TextTable.of(draft.choices()));
    lines.addAll(draft.offers());
    lines.add(
        "Drafted "
            + Numbers.count(draft.features(), "feature")
            + " from "
            + Numbers.count(draft.sampledRows(), "row")
            + scope.options().find(Options.OUTPUT).map(", and wrote "::concat).orElse(""));
    if (output != null && scope.spelling() == Spelling.COMMAND_LINE) {
      boolean fits = draft.needsFit() && !output.isPipeline();
      lines.add(
          "Read it over. Next: "
              + String.join(
                  " ",
                  Mentions.command(fits ? "fit" : "run"),
                  Options.CONFIG.with(scope.get(Options.OUTPUT)) + renamingReserves,
                  String.join(
                      " ",
                      scope
                          .options()
                          .mentions(
                              OptionList.of(Options.INPUT, Options.SQL)
                                  .and(Options.OF_SOURCE)
                                  .and(Options.ON_BAD_VALUE))),
                  Options.OUTPUT.with(fits ? "fitted.json" : "features")));
    }
    return lines;
  }

  private void noticeMissingHeader() throws IOException {
    OptionValues options = scope.options();
    if (samples != null
        || !options.has(Options.INPUT)
        || Stream.of(Options.NO_HEADER, Options.INPUT_SCHEMA).anyMatch(options::has)
        || !openInput(scope).isCsv()) {
      return;
    }
    JobScope headless = scope.with(Options.NO_HEADER, "true");
    if (HeaderCheck.startsWithData(openInput(headless))) {
      scope = headless;
      scope.warn(
          "the first line looks like data, so the input is read with "
              + Options.NO_HEADER
              + ". Much is guessed from names, so better give them, as in "
              + Options.INPUT_SCHEMA.with("user_id string, rating int")
              + ".");
    }
  }

  private ConfigDraft newDraft() throws IOException {
    SourceTable input =
        samples != null || scope.options().has(Options.INPUT) || !scope.options().has(Options.SQL)
            ? openInput(scope)
            : null;
    SourceTable source = JobInputs.queried(scope, input);
    if (output != null) {
      source.locations().refuseAsTarget(output.target());
    }
    return new ConfigDraft(
        source, input != null && (input.isCsv() || isAllText(samples)), scope.options());
  }

  private SourceTable openInput(JobScope part) throws IOException {
    List<String> named =
        Stream.of(Options.RESERVES, Options.LABEL)
            .flatMap(option -> part.options().find(option).orElse(emptyList()).stream())
            .map(text -> Reserve.parse(text).column())
            .collect(toList());
    return JobInputs.openInput(part, samples, new ExpectedColumns(named));
  }

  /**
   * Whether a dataset has only string columns, as when Spark has read a CSV file without a schema.
   */
  private static boolean isAllText(@Nullable Dataset<Row> dataset) {
    return dataset != null
        && Stream.of(dataset.schema().fields())
            .allMatch(field -> field.dataType() instanceof StringType);
  }
}
