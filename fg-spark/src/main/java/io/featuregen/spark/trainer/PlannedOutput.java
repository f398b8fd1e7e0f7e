package io.featuregen.spark.trainer;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.Labels;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.storage.Storage;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.FractionalType;
import org.jspecify.annotations.Nullable;

/**
 * Describes a run's output as a trainer would find it: its location, format, features and labels.
 */
public final class PlannedOutput {
  /** The batch size of the models that we write. */
  static final int BATCH_ROWS = 256;

  /**
   * The least number of training steps of the models that we write. A small output is repeated
   * until this number is reached.
   */
  static final int MIN_STEPS = 200;

  final OptionValues options;
  final FgHandler handler;
  final Labels labels;
  final FileFormat format;
  final Embeddings embeddings;
  private final Optional<ConfigLocation> config;
  private final @Nullable BoundJob bound;
  private final String location;

  /**
   * Describes an output.
   *
   * @param config where the handler was read from, unless a program has passed it
   * @param bound null if there is no input, so that the types of the reserves are unknown
   * @param location the folder of the data files, or the address of a MaxCompute table
   */
  public PlannedOutput(
      OptionValues options,
      FgHandler handler,
      Optional<ConfigLocation> config,
      @Nullable BoundJob bound,
      Labels labels,
      String location) {
    this.options = options;
    this.handler = handler;
    this.config = config;
    this.bound = bound;
    this.labels = labels;
    embeddings = new Embeddings(handler.graph().features().values());
    this.location = Storage.withoutSecrets(location).replaceFirst("/+$", "");
    format = options.get(Options.OUTPUT_FORMAT);
  }

  /** Returns a reader of a feature's keys as they are written in the config. */
  static KeyReader keysOf(Feature feature) {
    return new KeyReader(feature.spec().keys(), "", new Diagnostics());
  }

  /**
   * Returns the warnings about a starter model over the given features. Such a model needs a
   * feature that is not a sequence.
   */
  static List<String> modelWarnings(Collection<Feature> features) {
    return features.stream().anyMatch(feature -> feature.sequence() == null)
        ? emptyList()
        : singletonList(
            "the model in the trainer's config needs a feature that is no sequence. Add one, or"
                + " replace its model_config.");
  }

  boolean isMaxCompute() {
    return location.startsWith("odps://");
  }

  boolean isCsv() {
    return format == FileFormat.CSV && !isMaxCompute();
  }

  boolean isUnbinned() {
    return handler.options().bucketize() == FgOptions.Bucketize.OFF;
  }

  /**
   * Returns the trainer's input path: the address of the table, or a pattern that matches the data
   * files but neither the report nor the rejected rows.
   */
  String inputPath() {
    if (isMaxCompute()) {
      String partition =
          options.partition().isEmpty() ? "" : "/" + options.partition().folderName();
      return location.replaceFirst("^(odps://\\w+)/(tables/)?", "$1/tables/") + partition;
    }
    // Both trainers split the path into patterns at commas, so a comma is replaced by the wildcard
    // for any character.
    return location.replaceAll("[*?\\[]", "[$0]").replace(',', '?')
        + "/part-*."
        + Messages.name(format);
  }

  /**
   * Returns the path at which a trainer that starts in our working directory finds a file that the
   * config names.
   */
  String locate(String name) {
    return config.map(at -> at.locate(name, handler)).orElse(name);
  }

  /**
   * Returns the absolute location of the config, if the config is an fg.json that was read from a
   * file.
   */
  Optional<String> fgJsonPath() {
    return config.filter(at -> !handler.pipeline().isPresent()).map(ConfigLocation::absolute);
  }

  /**
   * Returns the names of the reserves in the order of their columns. Without an input, returns only
   * the labels and weights.
   */
  List<String> reserves() {
    return bound == null
        ? labels.columns()
        : bound.reserves().stream().map(Reserve::name).collect(toList());
  }

  /** The labels that the output has. */
  List<String> writtenLabels() {
    return labels.names().stream().filter(reserves()::contains).collect(toList());
  }

  /** Whether a label is stored as a floating-point number. */
  boolean hasFractions(String label) {
    return bound == null
        ? labels.isRealValued(label)
        : bound.storedSchema().apply(label).dataType() instanceof FractionalType;
  }

  List<String> labelWarnings() {
    if (labels.names().isEmpty()) {
      return singletonList(
          "the trainer's config has no label. "
              + (handler.pipeline().isPresent()
                  ? "Name one in 'label_fields'."
                  : "Name one with " + Options.LABEL + "."));
    }
    return labels.columns().stream()
        .filter(name -> !reserves().contains(name))
        .map(
            name ->
                "the trainer reads the column "
                    + Messages.quote(name)
                    + ", which the output lacks.")
        .collect(toList());
  }

  /**
   * Whether the number of a dense feature's values can differ from row to row. A formula gives one
   * value, unless it is given arrays.
   */
  boolean hasVaryingLength(Feature feature) {
    Output shape = feature.definition().output();
    if (!feature.postProcessing().type().isList() || (shape.isVector() && shape.dimension() > 0)) {
      return false;
    }
    BoundJob job = bound;
    return !feature.operator().equals("expr_feature")
        || (job != null
            && feature.inputs().stream()
                .anyMatch(
                    input ->
                        input.side().isColumn()
                            && !input.isPerStep()
                            && job.plan().typeOf(input).isStepped()));
  }
}
