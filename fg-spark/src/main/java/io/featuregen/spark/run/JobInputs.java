package io.featuregen.spark.run;

import static java.util.Collections.emptyList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.connector.dataset.DatasetSource;
import io.featuregen.spark.connector.dataset.QuerySource;
import io.featuregen.spark.connector.dataset.RetypedSource;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.Labels;
import io.featuregen.spark.exec.OutputRequest;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.trainer.PlannedOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * The config and the samples of a job: those that its options name, or the objects that a program
 * has passed.
 */
public final class JobInputs {
  private final JobScope scope;
  private final @Nullable FgHandler given;
  private final @Nullable Dataset<Row> dataset;
  private @Nullable ConfigLocation location;
  private @Nullable FgHandler handler;

  public JobInputs(JobScope scope) {
    this(scope, null, null);
  }

  public JobInputs(JobScope scope, @Nullable FgHandler given, @Nullable Dataset<Row> dataset) {
    this.scope = scope;
    this.given = given;
    this.dataset = dataset;
  }

  /**
   * The handler, compiled once. It may have problems, which are listed together with those of the
   * input.
   */
  public FgHandler handler() {
    if (handler == null) {
      FgOptions options =
          scope.options().applyTo(given == null ? FgOptions.defaults() : given.options());
      FgHandler whole =
          given == null
              ? location().draft(options)
              : options.equals(given.options()) ? given : given.recompiled(options, emptyList());
      handler = scope.options().find(Options.FEATURES).map(whole::selecting).orElse(whole);
    }
    return handler;
  }

  /** Passes the config's warnings to the caller. */
  public JobInputs warnOfConfig() {
    scope.warnSome(handler().graph().warnings(), "'" + Mentions.command("check") + "' lists all");
    return this;
  }

  /** The reserves of the options or else of the config, and the columns of {@code --label}. */
  public List<String> reserves() {
    List<String> reserves =
        new ArrayList<>(scope.options().find(Options.RESERVES).orElseGet(handler()::reserves));
    List<String> names =
        reserves.stream().map(text -> Reserve.parse(text).name()).collect(toList());
    scope.options().find(Options.LABEL).orElse(emptyList()).stream()
        .filter(label -> ColumnNames.matches(label, names).isEmpty())
        .forEach(reserves::add);
    return reserves;
  }

  /**
   * Describes the output as a trainer will find it. Without a bound job, nothing is known of the
   * types of the reserves.
   */
  PlannedOutput plannedOutput(@Nullable BoundJob bound, String output) {
    List<String> names =
        reserves().stream().map(text -> Reserve.parse(text).name()).collect(toList());
    Labels labels =
        bound != null ? bound.labels() : Labels.of(scope.options(), handler()).orGuessedFrom(names);
    Optional<ConfigLocation> config = given != null ? Optional.empty() : Optional.of(location());
    return new PlannedOutput(scope.options(), handler(), config, bound, labels, output);
  }

  /** The location that {@code --config} names. */
  ConfigLocation location() {
    if (location == null) {
      location = scope.configAt(scope.get(Options.CONFIG));
    }
    return location;
  }

  public String configName() {
    return scope.options().find(Options.CONFIG).orElse("a handler");
  }

  public String inputName() {
    return dataset != null ? "a dataset" : scope.options().find(Options.INPUT).orElse("a query");
  }

  public boolean hasInput() {
    return dataset != null || scope.options().has(Options.INPUT);
  }

  /**
   * Opens the samples of a part of the job, for the features and these reserves. If that fails, the
   * config's problems are listed as well.
   */
  public SourceTable open(JobScope part, List<String> reserves) throws IOException {
    FgHandler compiled = handler();
    try {
      return queried(
          part, hasInput() || !part.options().has(Options.SQL) ? openInput(part, reserves) : null);
    } catch (FgException e) {
      List<String> problems = new ArrayList<>(compiled.problems());
      problems.add(e.template());
      throw problems.size() == 1 ? e : new ConfigException(problems);
    }
  }

  /** Opens the input itself, before any query is applied to it. */
  SourceTable openInput(JobScope part, List<String> reserves) throws IOException {
    return openInput(part, dataset, ExpectedColumns.of(handler(), reserves));
  }

  /**
   * Opens a dataset if one is given, or else {@code --input}. Options for files are refused for any
   * other input.
   */
  static SourceTable openInput(
      JobScope part, @Nullable Dataset<Row> dataset, ExpectedColumns expected) throws IOException {
    if (dataset != null) {
      refuse(part, Options.OF_FILES, "the input is a dataset and not files");
      return RetypedSource.of(part, DatasetSource.ofPartition(part, dataset));
    }
    String location = part.get(Options.INPUT);
    if (!Connectors.isPath(location)) {
      refuse(part, Options.OF_FILES, "the input is a table and not files");
    }
    return Connectors.of(location).open(part, location, expected);
  }

  /** Returns the result of {@code --sql} on the input, or the input itself if there is no query. */
  static SourceTable queried(JobScope part, @Nullable SourceTable input) {
    if (input == null) {
      refuse(
          part, Options.OF_FILES.and(Options.INPUT_SCHEMA), "the query reads no " + Options.INPUT);
    }
    return part.options().has(Options.SQL)
        ? new QuerySource(part, input, part.get(Options.SQL))
        : requireNonNull(input);
  }

  public SourceTable open() throws IOException {
    return open(scope, reserves());
  }

  /** Binds as a run does, for a target that is partitioned by these keys. */
  public BoundJob bind(SourceTable source, List<String> partitionKeys) {
    return new BoundJob(source, handler(), request().partitionedBy(partitionKeys));
  }

  /** Binds for a run into the job's partition of a target. */
  BoundJob bind(SourceTable source, PartitionSpec partition, Target target) {
    List<String> keys =
        Stream.concat(partition.keys().stream(), target.ownPartitionKeys().stream())
            .distinct()
            .collect(toList());
    return new BoundJob(
        source, handler(), request().partitionedBy(keys).avoiding(target.reservedText()));
  }

  public BoundJob bind(SourceTable source) {
    return bind(source, scope.options().partition().keys());
  }

  private OutputRequest request() {
    if (scope.options().has(Options.SEED) && !scope.options().has(Options.SHUFFLE_BY)) {
      throw new FgException(Options.SEED + " has an effect only with " + Options.SHUFFLE_BY + ".");
    }
    return new OutputRequest(reserves(), scope.options().layout())
        .withLabels(Labels.of(scope.options(), handler()))
        .groupedBy(scope.options().find(Options.SHUFFLE_BY));
  }

  private static void refuse(JobScope part, OptionList options, String reason) {
    List<String> given = part.options().mentions(options);
    if (!given.isEmpty()) {
      throw new FgException(given.get(0) + " has no effect, because " + reason + ". Leave it out.");
    }
  }
}
