package io.featuregen.spark.trainer;

import io.featuregen.core.plan.Feature;
import io.featuregen.core.prototext.TextMessage;
import java.util.List;
import java.util.Optional;

/**
 * A small TorchEasyRec model on the first label, for a pipeline.config that is made from an
 * fg.json.
 */
final class StarterModel {
  private static final String GROUP = "all";

  private StarterModel() {}

  /** Adds the optimizers, and a model over the given features, to a pipeline.config. */
  static void addTo(TextMessage root, List<Feature> features, PlannedOutput output) {
    root.add("model_dir", "model");
    TextMessage training =
        root.addBlock("train_config").add("num_epochs", 1).add("log_step_count_steps", 50);
    addOptimizer(training.addBlock("sparse_optimizer"), "adagrad_optimizer", 0.05);
    addOptimizer(training.addBlock("dense_optimizer"), "adam_optimizer", 0.001);
    root.addBlock("eval_config");
    root.block("data_config")
        .add("batch_size", PlannedOutput.BATCH_ROWS)
        .add("num_workers", 1)
        .addAll("label_fields", output.writtenLabels());
    TextMessage model = root.addBlock("model_config");
    addFeatures(
        model.addBlock("feature_groups").add("group_name", GROUP).addConstant("group_type", "DEEP"),
        features,
        output.embeddings);
    TextMessage towers = model.addBlock("multi_tower");
    towers.addBlock("towers").add("input", GROUP).addBlock("mlp").add("hidden_units", 128);
    towers.addBlock("final").add("hidden_units", 64);
    Optional<String> label = output.writtenLabels().stream().findFirst();
    boolean regression = label.filter(output.labels::isRealValued).isPresent();
    model.addBlock("losses").addBlock(regression ? "l2_loss" : "binary_cross_entropy");
    if (regression || !label.filter(output::hasFractions).isPresent()) {
      model.addBlock("metrics").addBlock(regression ? "mean_squared_error" : "auc");
    }
  }

  private static void addOptimizer(TextMessage block, String name, double rate) {
    block.addBlock(name).add("lr", rate);
    block.addBlock("constant_learning_rate");
  }

  /**
   * Adds the features to a feature group. A sequence is averaged, unless it shares its embedding
   * with a single id, as a history does with the item. Such a sequence is weighted by attention to
   * that id.
   */
  private static void addFeatures(
      TextMessage group, List<Feature> features, Embeddings embeddings) {
    features.stream()
        .filter(feature -> feature.sequence() == null)
        .forEach(feature -> group.add("feature_names", feature.name()));
    int sequences = 0;
    for (Feature feature : features) {
      if (feature.sequence() != null) {
        String name = "sequence_" + ++sequences;
        TextMessage members = group.addBlock("sequence_groups").add("group_name", name);
        Optional<Feature> query =
            features.stream()
                .filter(
                    other ->
                        other.type().isScalar()
                            && embeddings.nameOf(other).isPresent()
                            && embeddings.nameOf(other).equals(embeddings.nameOf(feature)))
                .findFirst();
        query.ifPresent(id -> members.add("feature_names", id.name()));
        members.add("feature_names", feature.name());
        TextMessage encoder =
            group
                .addBlock("sequence_encoders")
                .addBlock(query.isPresent() ? "din_encoder" : "pooling_encoder")
                .add("input", name);
        query.ifPresent(id -> encoder.addBlock("attn_mlp").add("hidden_units", 32));
      }
    }
  }
}
