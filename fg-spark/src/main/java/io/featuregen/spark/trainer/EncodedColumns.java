package io.featuregen.spark.trainer;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.FgFeature;
import io.featuregen.core.bucket.Binner;
import io.featuregen.core.bucket.VocabularyBinner;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.NumberText;
import io.featuregen.core.tzrec.PipelineConfig;
import io.featuregen.core.tzrec.PipelineFeature;
import java.util.Collections;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Adapts the features of a pipeline.config to {@code FG_NONE}, under which TorchEasyRec computes
 * nothing, and reads a finished column for each feature.
 */
final class EncodedColumns {
  private static final String DEFAULT = "fg_encoded_default_value";

  private EncodedColumns() {}

  /** Returns the reason, with the remedy, if the trainer cannot read a feature's column at all. */
  static Optional<String> whyUnreadable(Feature feature, PlannedOutput output) {
    boolean sparse = feature.postProcessing().isSparse();
    if (!sparse && output.hasVaryingLength(feature)) {
      return Optional.of(
          "it is dense and its length can vary, which TorchEasyRec cannot stack. Give it a"
              + " value_dimension, a combiner or a binner.");
    }
    if (feature.type().isStepped()
        && (!sparse || feature.type().isSingle())
        && feature.postProcessing().defaultValue().isEmpty()) {
      return Optional.of(
          "a step of this sequence can be missing, which TorchEasyRec cannot read. Give it a"
              + " default_value.");
    }
    return sparse ? whyIdsAreUnreadable(feature) : Optional.empty();
  }

  /**
   * Returns whether the trainer can read a feature's column only if the feature is declared as a
   * plain column, because its own kind has no {@code value_dim}.
   */
  static boolean lacksDimension(PipelineFeature declared, Feature feature) {
    return declared.isSequence()
        && !feature.postProcessing().isSparse()
        && declared.kind().matches("overlap_feature|kv_dot_product|combine_feature");
  }

  /**
   * Declares a feature as a plain column of ids or numbers, without inputs. Its settings for the
   * model stay.
   */
  static PipelineFeature asPlainColumn(PipelineFeature declared, Feature feature) {
    TextMessage old = declared.settings();
    FgFeature description = FgFeature.of(feature);
    boolean sparse = description.kind() == FgFeature.Kind.SPARSE;
    boolean tokensAsSteps = old.flag("tokens_as_sequence", false);
    TextMessage settings =
        declared
            .entry()
            .removeIf(field -> true)
            .addBlock(
                (declared.isFlatSequence() || tokensAsSteps ? "sequence_" : "")
                    + (sparse ? "id_feature" : "raw_feature"));
    old.fields().stream()
        .filter(
            field ->
                PipelineConfig.MODEL_FIELDS.contains(field.name())
                    || field.name().matches("feature_name|zch|dynamicemb|sequence_(length|delim)"))
        .forEach(settings::add);
    if (sparse) {
      addTable(settings, description.embeddingRows().orElse(Long.MAX_VALUE));
    }
    settings.add("value_dim", tokensAsSteps ? 1 : description.dimension());
    if (tokensAsSteps) {
      settings.set("sequence_delim", String.valueOf(Delimiter.BETWEEN_VALUES));
    }
    if (feature.type().isMap()) {
      settings.add("weighted", true);
    }
    // To find the default of a feature with use_mask, the trainer would otherwise compute the
    // feature.
    if (settings.flag("use_mask", false) && !settings.has(DEFAULT)) {
      settings.add(DEFAULT, defaultText(feature));
    }
    return new PipelineFeature(declared.entry(), declared.group());
  }

  /**
   * Declares the dimension and the default of a feature's column where the trainer would assume
   * wrong ones. Returns a warning if the declaration changes a value.
   */
  static Optional<String> describeShape(PipelineFeature declared, Feature feature) {
    // The exporter drops the mark of a stub from a vector lookup, whose column is therefore
    // written.
    TextMessage settings = declared.settings().remove("stub_type");
    int dimension = FgFeature.of(feature).dimension();
    // With the wrong dimension, the values of a step would slide into the next row.
    boolean checked =
        declared.isSequence()
            || (!feature.postProcessing().isSparse() && settings.has("value_dim"));
    if (checked && !declared.kind().matches("(overlap|combine|tokenize)_feature|kv_dot_product")) {
      settings.set("value_dim", dimension);
    }
    if (feature.postProcessing().isSparse()
        || !feature.postProcessing().defaultValue().isEmpty()
        || settings.has(DEFAULT)
        || declared.isSequence()) {
      return Optional.empty();
    }
    settings.add(
        DEFAULT,
        String.join(String.valueOf(Delimiter.BETWEEN_VALUES), Collections.nCopies(dimension, "0")));
    return Optional.of(
        "it is dense and can be missing, so the trainer's config fills it with 0. Give it a"
            + " default_value, which holds in serving too.");
  }

  private static Optional<String> whyIdsAreUnreadable(Feature feature) {
    Binner binner = feature.postProcessing().binner();
    if (!FgFeature.of(feature).embeddingRows().isPresent()) {
      return Optional.of(
          "its values are "
              + (feature.postProcessing().valueType() == ValueType.STRING
                  ? "text"
                  : "ids without a limit")
              + ", where TorchEasyRec expects bucket numbers. Give it a binner.");
    }
    if (binner instanceof VocabularyBinner
        && TrainerVocabulary.hasNegativeIds((VocabularyBinner) binner)) {
      return Optional.of("it has a negative id, for which an embedding table has no row.");
    }
    return feature.type().isStepped() && feature.type().isMap()
        ? Optional.of("TorchEasyRec cannot read weighted ids in a sequence. Leave out 'weighted'.")
        : Optional.empty();
  }

  private static String defaultText(Feature feature) {
    ColumnBuffer row = feature.postProcessing().defaultValue().row();
    return IntStream.range(row.start(0), row.end(0))
        .mapToObj(i -> NumberText.of(row.values(), i))
        .collect(joining(String.valueOf(Delimiter.BETWEEN_VALUES)));
  }

  private static void addTable(TextMessage settings, long rows) {
    if (settings.has("zch") || settings.has("dynamicemb")) {
      return;
    }
    if (rows == Long.MAX_VALUE) {
      Embeddings.addCollisionFreeTable(settings);
    } else {
      settings.add("num_buckets", rows);
    }
  }
}
