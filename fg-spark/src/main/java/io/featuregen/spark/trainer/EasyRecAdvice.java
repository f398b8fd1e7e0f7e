package io.featuregen.spark.trainer;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.plan.Feature;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.format.JsonValues;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.Trainer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * For EasyRec's RTP inputs, which read the merged layout. Where no trainer is named, it only warns
 * of binning twice.
 */
final class EasyRecAdvice implements TrainerAdvice {
  private final PlannedOutput output;
  private final boolean named;

  EasyRecAdvice(PlannedOutput output) {
    this.output = output;
    named = output.options.isFor(Trainer.EASYREC);
  }

  @Override
  public List<String> warnings() {
    List<Feature> features = output.handler.graph().outputs();
    if (!named) {
      return binnedTwice(features);
    }
    List<String> warnings = new ArrayList<>(output.labelWarnings("EasyRec"));
    for (Feature feature : features) {
      if (feature.type().isStepped()
          && feature.type().isList()
          && feature.definition().output().dimension() > 1) {
        warnings.add(
            Messages.about(feature.name())
                + "the values of a step are joined by U+0004. Set seq_multi_sep to that in the"
                + " model.");
      }
      if (feature.type().isMap() && feature.operator().equals("id_feature")) {
        warnings.add(
            Messages.about(feature.name())
                + "its weights follow U+0005. Set kv_separator to that, and is_multi, in the"
                + " model.");
      }
    }
    if (!output.isMaxCompute() && output.format != FileFormat.CSV) {
      warnings.add(
          "EasyRec reads merged features from MaxCompute or from text, but not from "
              + Messages.name(output.format)
              + ". For RTPInput, pass --output-format csv.");
    }
    return warnings;
  }

  @Override
  public List<String> settings() {
    if (!named || (!output.isMaxCompute() && output.format != FileFormat.CSV)) {
      return new ArrayList<>();
    }
    Stream<String> labels =
        output.likelyLabels().stream()
            .map(
                field ->
                    output.isMaxCompute()
                        ? field.name()
                        : String.valueOf(output.reserves.indexOf(field)));
    String columns =
        Stream.concat(
                labels,
                Stream.of(
                    output.isMaxCompute() ? "features" : String.valueOf(output.reserves.size())))
            .collect(joining(","));
    List<String> lines =
        new ArrayList<>(
            singletonList(
                "EasyRec reads this output with these settings, where selected_cols lists the"
                    + " labels and then the features:"));
    lines.add("  train_input_path: " + JsonValues.json(output.inputPath()));
    lines.addAll(
        asList(
            "  data_config {",
            "    input_type: " + (output.isMaxCompute() ? "OdpsRTPInput" : "RTPInput"),
            "    selected_cols: " + JsonValues.json(columns),
            "  }"));
    return lines;
  }

  private List<String> binnedTwice(List<Feature> features) {
    boolean twice =
        output.options.layout().isMerged()
            && features.stream()
                .anyMatch(
                    feature -> feature.tail().binner() != null && !feature.isBinnedByGenerator());
    return twice
        ? singletonList(
            "the merged features are binned, and an EasyRec model that is configured by this"
                + " fg.json would bin them again. For such a model, pass --trainer easyrec.")
        : emptyList();
  }
}
