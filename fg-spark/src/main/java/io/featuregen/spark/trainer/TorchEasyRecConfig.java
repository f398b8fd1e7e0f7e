package io.featuregen.spark.trainer;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgFeature;
import io.featuregen.core.bucket.Binner;
import io.featuregen.core.bucket.VocabularyBinner;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.core.tzrec.PipelineConfig;
import io.featuregen.core.tzrec.PipelineFeature;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.Options;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The pipeline.config with which TorchEasyRec 1.3 trains on an output: the user's own, or one that
 * is made from the fg.json.
 */
public final class TorchEasyRecConfig implements TrainerConfig {
  private static final String NOT_FOR_EXPORT =
      "# Some features are declared as finished columns, so serve the model with the config that"
          + " featuregen ran,\n"
          + "# and not with an fg.json that is exported from this one.\n";

  private final PlannedOutput output;
  private final Map<String, Feature> features;
  private final PipelineConfig pipeline;
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, String> inexpressible = new LinkedHashMap<>();
  private final boolean drafted;

  /** The features that the trainer takes from the output. */
  private final Set<Feature> read = new LinkedHashSet<>();

  private boolean exportable = true;
  private boolean adapted;

  TorchEasyRecConfig(PlannedOutput output) {
    this.output = output;
    features = output.handler.graph().features();
    Optional<PipelineConfig> own = output.handler.pipeline();
    drafted = !own.isPresent();
    warnings.addAll(output.labelWarnings());
    pipeline = own.orElseGet(this::draft);
    if (!drafted) {
      findReadFeatures();
    }
    declaredFeatures().forEach(this::fitFiles);
    warnOfTarget();
  }

  /**
   * Returns the pipeline.config for {@code featuregen convert}, which has to give the same features
   * when it is exported again. If TorchEasyRec could not read those features from an output, the
   * config tells it to compute them from raw samples.
   */
  public static String convert(PlannedOutput output, Consumer<String> warn) {
    TorchEasyRecConfig config = new TorchEasyRecConfig(output);
    boolean computes =
        !output.isUnbinned() && config.inexpressible.isEmpty() && config.needsPlainColumns();
    if (computes) {
      config.warnings.add(
          "TorchEasyRec cannot read this config's stubs or dense sequences from finished columns,"
              + " so it is set to FG_DAG. To train on featuregen's output, run the config, and use"
              + " the "
              + FILE_NAME
              + " that the run writes.");
      config.setInput("samples/*.parquet", "FG_DAG");
    }
    String text = computes ? config.print() : config.text(0).orElse("");
    config.warnings.forEach(warn);
    return text;
  }

  @Override
  public List<String> warnings() {
    adaptFeatures();
    return warnings.stream().distinct().collect(toList());
  }

  @Override
  public Optional<String> text(long rows) {
    if (formatProblem().isPresent()) {
      return Optional.empty();
    }
    adaptFeatures();
    setInput(output.inputPath(), output.isUnbinned() ? "FG_BUCKETIZE" : "FG_NONE");
    if (drafted && rows > 0) {
      long steps = (rows - 1) / PlannedOutput.BATCH_ROWS + 1;
      pipeline
          .message()
          .block("train_config")
          .set("num_epochs", (PlannedOutput.MIN_STEPS - 1) / steps + 1);
    }
    return Optional.of(print());
  }

  private String print() {
    return (exportable ? "" : NOT_FOR_EXPORT) + pipeline.message();
  }

  private PipelineConfig draft() {
    PipelineDraft draft = new PipelineDraft(output.handler, output.embeddings);
    warnings.addAll(output.embeddings.warnings());
    Set<String> declared = new HashSet<>();
    for (Feature written : output.handler.graph().outputs()) {
      Feature feature = requireNonNull(features.get(written.name()));
      String reason = draft.inexpressible().get(feature.name());
      Optional<String> unreadable = EncodedColumns.whyUnreadable(feature, output);
      if (unreadable.isPresent() || (reason != null && output.isUnbinned())) {
        warn(
            feature,
            unreadable.orElse("TorchEasyRec cannot express " + reason + ", and so cannot bin it.")
                + " The trainer's config leaves it out.");
        exportable = false;
        continue;
      }
      if (reason != null) {
        inexpressible.put(feature.name(), reason);
        warn(
            feature,
            "TorchEasyRec cannot express "
                + reason
                + ". Its config declares the finished column, so serve with the fg.json, and export"
                + " none from the trainer.");
      }
      long rows = FgFeature.of(feature).embeddingRows().orElse(0);
      if (Embeddings.isTooLarge(rows) && rows != Long.MAX_VALUE) {
        warn(
            feature,
            "its embedding table would have "
                + Numbers.grouped(rows)
                + " rows. Give it fewer buckets, or "
                + Long.MAX_VALUE
                + " for a zero-collision table.");
      }
      read.add(feature);
      (reason == null ? output.handler.graph().withDependencies(feature) : singletonList(feature))
          .forEach(needed -> declared.add(needed.name()));
    }
    PipelineConfig config = draft.write(declared);
    warnings.addAll(PlannedOutput.modelWarnings(read));
    StarterModel.addTo(config.message(), new ArrayList<>(read), output);
    return config;
  }

  private void findReadFeatures() {
    List<String> written = output.handler.allFeatureNames();
    for (PipelineFeature declared : pipeline.features()) {
      Feature feature = featureOf(declared);
      if (written.contains(feature.name())) {
        read.add(feature);
        EncodedColumns.whyUnreadable(feature, output).ifPresent(problem -> warn(feature, problem));
      } else if (!feature.isStub()) {
        warn(feature, "the model may read it, but " + Options.FEATURES + " leaves it out.");
      }
    }
    if (pipeline.data().fields().stream()
        .anyMatch(field -> field.name().matches(".*_sampler(_v2)?"))) {
      warnings.add(
          "the trainer's sampler reads a table of items, whose attributes must be computed features"
              + " too.");
    }
  }

  /**
   * Makes sure that the trainer finds each file, and that each vocabulary fits its embedding table.
   */
  private void fitFiles(PipelineFeature declared) {
    Feature feature = featureOf(declared);
    TextMessage settings = declared.settings();
    Binner binner = feature.postProcessing().binner();
    if (binner instanceof VocabularyBinner) {
      byte[] file = output.handler.files().get(declared.path(settings.string("vocab_file", "")));
      TrainerVocabulary.problem(settings, (VocabularyBinner) binner, file)
          .ifPresent(
              problem -> {
                warn(
                    feature,
                    problem
                        + ". The config that is written for the output lists each word with its id"
                        + " instead.");
                TrainerVocabulary.writeWithIds(settings, (VocabularyBinner) binner);
              });
    }
    locate(declared, settings, "vocab_file");
    if (settings.has("text_normalizer")) {
      locate(declared, settings.block("text_normalizer"), "stop_char_file");
    }
  }

  private void locate(PipelineFeature declared, TextMessage block, String field) {
    String name = declared.path(block.string(field, ""));
    if (block.has(field)
        && output.handler.files().containsKey(name)
        && !output.locate(name).equals(name)) {
      block.set(field, output.locate(name));
    }
  }

  private boolean needsPlainColumns() {
    return !inexpressible.isEmpty()
        || declaredFeatures().stream()
            .anyMatch(
                declared -> needsPlainColumn(declared) || !read.contains(featureOf(declared)));
  }

  private boolean needsPlainColumn(PipelineFeature declared) {
    Feature feature = featureOf(declared);
    return inexpressible.containsKey(feature.name())
        || feature.isStub()
        || EncodedColumns.lacksDimension(declared, feature);
  }

  /**
   * Adapts the declared features to FG_NONE, under which the trainer looks for a column for each
   * feature, even for a stub. So stubs are removed, and the features that read them become plain
   * columns without inputs.
   */
  private void adaptFeatures() {
    if (output.isUnbinned() || adapted) {
      return;
    }
    adapted = true;
    boolean cutsGraph = needsPlainColumns();
    exportable &= !cutsGraph;
    for (PipelineFeature declared : declaredFeatures()) {
      Feature feature = featureOf(declared);
      if (read.contains(feature)) {
        boolean plain = needsPlainColumn(declared) || (cutsGraph && declared.readsFeature());
        EncodedColumns.describeShape(
                plain ? EncodedColumns.asPlainColumn(declared, feature) : declared, feature)
            .ifPresent(warning -> warn(feature, warning));
      } else {
        pipeline.remove(declared);
      }
    }
  }

  private void setInput(String path, String mode) {
    pipeline.message().set("train_input_path", path).set("eval_input_path", path);
    TextMessage data =
        pipeline
            .data()
            .remove(
                "fg_encoded",
                "fg_mode",
                "dataset_type",
                "fg_encoded_multival_sep",
                "input_fields",
                "input_fields_str",
                "with_header",
                "delimiter")
            .addConstant(
                "dataset_type",
                output.isMaxCompute()
                    ? "OdpsDataset"
                    : output.isCsv() ? "CsvDataset" : "ParquetDataset")
            .addConstant("fg_mode", mode);
    if (output.isCsv()) {
      // The trainer would infer each type from the first file, in which a list may have only single
      // values.
      data.add("with_header", true);
      read.forEach(
          feature ->
              addField(
                  data,
                  feature.name(),
                  feature.type().isScalar() && !output.isUnbinned()
                      ? (feature.postProcessing().isSparse() ? "INT64" : "FLOAT")
                      : "STRING"));
      output.labels.columns().stream()
          .filter(output.reserves()::contains)
          .forEach(label -> addField(data, label, output.hasFractions(label) ? "DOUBLE" : "INT64"));
    }
  }

  private static void addField(TextMessage data, String name, String type) {
    data.addBlock("input_fields").add("input_name", name).addConstant("input_type", type);
  }

  private void warnOfTarget() {
    formatProblem().ifPresent(warnings::add);
    read.stream()
        .filter(
            feature ->
                output.isMaxCompute()
                    && !feature.name().equals(feature.name().toLowerCase(Locale.ROOT)))
        .forEach(
            feature ->
                warn(
                    feature,
                    "MaxCompute gives its column in lower case, in which TorchEasyRec would not"
                        + " find it. Rename it."));
  }

  private Optional<String> formatProblem() {
    if (output.options.layout().isMerged()) {
      return Optional.of(
          "TorchEasyRec reads a column for each feature. Leave out " + Options.MERGED + ".");
    }
    return output.isMaxCompute() || output.isCsv() || output.format == FileFormat.PARQUET
        ? Optional.empty()
        : Optional.of(
            "TorchEasyRec cannot read "
                + Messages.name(output.format)
                + ". Pass "
                + Options.OUTPUT_FORMAT.with("parquet")
                + ".");
  }

  private List<PipelineFeature> declaredFeatures() {
    return pipeline.message().has(PipelineConfig.FEATURES) ? pipeline.features() : emptyList();
  }

  private Feature featureOf(PipelineFeature declared) {
    return requireNonNull(features.get(declared.name()));
  }

  private void warn(Feature feature, String message) {
    warnings.add(Messages.about(feature.name()) + message);
  }
}
