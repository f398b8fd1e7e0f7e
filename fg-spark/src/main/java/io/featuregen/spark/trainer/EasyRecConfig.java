package io.featuregen.spark.trainer;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgFeature;
import io.featuregen.core.bucket.Binner;
import io.featuregen.core.bucket.VocabularyBinner;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.MergedLayout;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.option.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * EasyRec's config for the merged layout, with a small model. It declares each field and feature
 * itself, because EasyRec's own loader of fg.json misreads many features. For example, that loader
 * takes a list for a single id.
 */
final class EasyRecConfig implements TrainerConfig {
  private static final long USUAL_HASH_BUCKETS = 100_000;
  private static final int USUAL_STEPS = 50;
  private static final String GROUP = "all";

  private final PlannedOutput output;
  private final List<String> warnings = new ArrayList<>();
  private final TextMessage root = new TextMessage();
  private final TextMessage data;
  private final TextMessage declarations;
  private final List<Feature> modelled = new ArrayList<>();

  EasyRecConfig(PlannedOutput output) {
    this.output = output;
    warnings.addAll(output.labelWarnings());
    warnings.addAll(output.embeddings.warnings());
    root.add("train_input_path", output.inputPath())
        .add("eval_input_path", output.inputPath())
        .add("model_dir", "model");
    // The "!" tells EasyRec to export the file with the model, but not to replace our declarations
    // by its own.
    output.fgJsonPath().ifPresent(path -> root.add("fg_json_path", "!" + path));
    data = root.addBlock("data_config");
    declarations = root.addBlock("feature_config");
    describeColumns();
    output.handler.graph().outputs().forEach(this::declare);
    addModel();
    warnings.addAll(PlannedOutput.modelWarnings(modelled));
    if (!isReadable()) {
      warnings.add(
          "EasyRec reads merged features from MaxCompute or from text, but not from "
              + Messages.name(output.format)
              + ". For RTPInput, pass "
              + Options.OUTPUT_FORMAT.with("csv")
              + ".");
    }
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public Optional<String> text(long rows) {
    root.block("train_config")
        .set("num_steps", Math.max(PlannedOutput.MIN_STEPS, rows / PlannedOutput.BATCH_ROWS));
    return isReadable() ? Optional.of(root.toString()) : Optional.empty();
  }

  private boolean isReadable() {
    return output.isMaxCompute() || output.isCsv();
  }

  /**
   * Fills in {@code data_config}. EasyRec's inputs select the labels and then the features: by name
   * from a table, and by position from a line of text.
   */
  private void describeColumns() {
    List<String> columns = new ArrayList<>(output.reserves());
    columns.add("features");
    data.addConstant("input_type", output.isMaxCompute() ? "OdpsRTPInput" : "RTPInput")
        .add("batch_size", PlannedOutput.BATCH_ROWS)
        .add("separator", String.valueOf(MergedLayout.BETWEEN_FEATURES))
        .add("rtp_separator", String.valueOf(MergedLayout.BETWEEN_COLUMNS))
        .add(
            "selected_cols",
            Stream.concat(output.writtenLabels().stream(), Stream.of("features"))
                .map(name -> output.isMaxCompute() ? name : String.valueOf(columns.indexOf(name)))
                .collect(joining(",")))
        .addAll("label_fields", output.writtenLabels());
    output
        .writtenLabels()
        .forEach(label -> addField(label, output.hasFractions(label) ? "FLOAT" : "INT64"));
  }

  /**
   * Declares a feature's input field and its settings for the model. {@code written} is the feature
   * as the output has it, without any binner that the model is to apply.
   */
  private void declare(Feature written) {
    Feature feature = requireNonNull(output.handler.graph().features().get(written.name()));
    Binner binner = feature.postProcessing().binner();
    boolean numbers =
        !written.postProcessing().isSparse()
            && (binner == null || binner.kind() == Binner.Kind.BOUNDARIES);
    String name = fieldName(feature);
    TextMessage field = addField(name, "STRING");
    Optional<String> problem = problem(written, numbers);
    if (feature.isStub() || problem.isPresent()) {
      problem
          .filter(reason -> !feature.isStub())
          .ifPresent(reason -> warn(feature, reason + " The model leaves it out."));
      return;
    }
    TextMessage settings =
        declarations
            .addBlock("features")
            .add("input_names", name)
            .add("separator", String.valueOf(MergedLayout.BETWEEN_VALUES));
    modelled.add(feature);
    if (numbers) {
      declareNumbers(feature, field, settings);
    } else {
      declareIds(feature, written, settings);
    }
    if (written.type().isStepped()) {
      settings
          .remove("feature_type")
          .addConstant("feature_type", "SequenceFeature")
          .addConstant("sub_feature_type", numbers ? "RawFeature" : "IdFeature");
      // EasyRec's other combiner, attention, does not run on TensorFlow 2.
      int steps = FgFeature.of(written).maxSteps().orElse(0);
      settings
          .addBlock("sequence_combiner")
          .addBlock("text_cnn")
          .addAll("filter_sizes", asList(1, 2))
          .addAll("num_filters", asList(16, 16))
          .add("pad_sequence_length", steps == 0 ? USUAL_STEPS : Math.max(2, steps));
    }
  }

  /**
   * Returns the name of a feature's input field. The name gets a suffix if a label has it too,
   * since EasyRec would confuse the two.
   */
  private String fieldName(Feature feature) {
    return output.writtenLabels().contains(feature.name())
        ? feature.name() + "_feature"
        : feature.name();
  }

  private Optional<String> problem(Feature feature, boolean numbers) {
    VectorType type = feature.type();
    if (numbers && output.hasVaryingLength(feature)) {
      return Optional.of(
          "it is dense and its length can vary, which EasyRec cannot stack. Give it a"
              + " value_dimension or a combiner.");
    }
    if (type.isStepped() && type.isMap()) {
      return Optional.of("EasyRec cannot read weighted ids in a sequence.");
    }
    boolean binned =
        requireNonNull(output.handler.graph().features().get(feature.name()))
                .postProcessing()
                .binner()
            != null;
    return type.isStepped() && numbers && (!binned || FgFeature.of(feature).dimension() > 1)
        ? Optional.of(
            "EasyRec takes a sequence of numbers only with boundaries, and one number a step.")
        : Optional.empty();
  }

  private void declareNumbers(Feature feature, TextMessage field, TextMessage settings) {
    int dimension = Math.max(1, FgFeature.of(feature.withoutBinner()).dimension());
    field.add(
        "default_val",
        String.join(
            String.valueOf(MergedLayout.BETWEEN_VALUES), Collections.nCopies(dimension, "0")));
    settings.addConstant("feature_type", "RawFeature").add("raw_input_dim", dimension);
    Binner binner = feature.postProcessing().binner();
    if (binner != null) {
      Arrays.stream(binner.edges())
          .distinct()
          .forEach(edge -> settings.add("boundaries", (float) edge));
      settings.add("embedding_dim", Embeddings.dimensionOf(feature));
    }
  }

  /** Declares a feature of ids as a TagFeature, which takes any number of ids, including none. */
  private void declareIds(Feature feature, Feature written, TextMessage settings) {
    settings
        .addConstant("feature_type", "TagFeature")
        .add("embedding_dim", Embeddings.dimensionOf(feature));
    output.embeddings.nameOf(feature).ifPresent(name -> settings.add("embedding_name", name));
    if (written.type().isMap()) {
      settings.add("kv_separator", String.valueOf(MergedLayout.BEFORE_WEIGHT));
    }
    if (written.type().isStepped() && written.type().isList()) {
      settings.add("seq_multi_sep", String.valueOf(MergedLayout.WITHIN_STEP));
    }
    Binner binner = feature.postProcessing().binner();
    OptionalLong finished = FgFeature.of(written).embeddingRows();
    if (finished.isPresent()) {
      settings.add("num_buckets", finished.getAsLong());
    } else if (binner instanceof VocabularyBinner) {
      addVocabulary(feature, (VocabularyBinner) binner, settings);
    } else if (binner != null
        && binner.kind() != Binner.Kind.BOUNDARIES
        && !Embeddings.isTooLarge(binner.buckets())) {
      settings.add(
          binner.kind() == Binner.Kind.HASH ? "hash_bucket_size" : "num_buckets", binner.buckets());
    } else {
      settings.add("hash_bucket_size", USUAL_HASH_BUCKETS);
      warn(
          feature,
          "it has no binner by which EasyRec could size a table, so its config has "
              + Numbers.grouped(USUAL_HASH_BUCKETS)
              + " hash buckets.");
    }
  }

  /**
   * Lists the words of a vocabulary without their ids. EasyRec numbers the words itself, in
   * training and in serving, and gives unknown words the id of the first entry.
   */
  private void addVocabulary(Feature feature, VocabularyBinner binner, TextMessage settings) {
    List<Long> ids = new ArrayList<>();
    settings.add("vocab_list", "<OOV>");
    binner
        .vocabulary()
        .forEach(
            (word, id) -> {
              if (id != binner.unknownId() && !word.equals("<OOV>")) {
                settings.add("vocab_list", word);
                ids.add(id);
              }
            });
    if (ids.stream().distinct().count() < ids.size()) {
      warn(
          feature,
          "some of its words share an id, but EasyRec gives each word an embedding of its own.");
    }
  }

  private void addModel() {
    TextMessage training = root.addBlock("train_config").add("log_step_count_steps", 50);
    training
        .addBlock("optimizer_config")
        .addBlock("adam_optimizer")
        .addBlock("learning_rate")
        .addBlock("constant_learning_rate")
        .add("learning_rate", 0.001);
    boolean regression =
        output.writtenLabels().stream().limit(1).anyMatch(output.labels::isRealValued);
    root.addBlock("eval_config")
        .addBlock("metrics_set")
        .addBlock(regression ? "mean_squared_error" : "auc");
    TextMessage model =
        root.addBlock("model_config")
            .add("model_class", "MultiTower")
            .addConstant("loss_type", regression ? "L2_LOSS" : "CLASSIFICATION");
    model
        .addBlock("feature_groups")
        .add("group_name", GROUP)
        .addAll("feature_names", modelled.stream().map(this::fieldName).collect(toList()))
        .addConstant("wide_deep", "DEEP");
    TextMessage towers = model.addBlock("multi_tower");
    towers.addBlock("towers").add("input", GROUP).addBlock("dnn").add("hidden_units", 128);
    towers.addBlock("final_dnn").add("hidden_units", 64);
  }

  private TextMessage addField(String name, String type) {
    return data.addBlock("input_fields").add("input_name", name).addConstant("input_type", type);
  }

  private void warn(Feature feature, String message) {
    warnings.add(Messages.about(feature.name()) + message);
  }
}
