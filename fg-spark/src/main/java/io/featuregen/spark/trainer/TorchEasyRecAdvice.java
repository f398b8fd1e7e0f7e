package io.featuregen.spark.trainer;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.FgOptions;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Tail;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.format.JsonValues;
import io.featuregen.spark.option.FileFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.types.FractionalType;
import org.apache.spark.sql.types.StructField;

/** For TorchEasyRec 1.3, which reads a column for each feature. */
final class TorchEasyRecAdvice implements TrainerAdvice {
  private final PlannedOutput output;
  private final boolean unbinned;

  TorchEasyRecAdvice(PlannedOutput output) {
    this.output = output;
    unbinned = output.handler.options().bucketize() == FgOptions.Bucketize.OFF;
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(output.labelWarnings("TorchEasyRec"));
    if (output.options.layout().isMerged()) {
      warnings.add("TorchEasyRec reads a column for each feature. Leave out --output-merged-str.");
    }
    if (!output.isMaxCompute()
        && (output.format == FileFormat.ORC || output.format == FileFormat.JSONL)) {
      warnings.add(
          "TorchEasyRec cannot read "
              + Messages.name(output.format)
              + ". Pass --output-format parquet.");
    }
    output.reserves.stream()
        .filter(
            field ->
                field.name().matches("(?i)(.*_)?weight")
                    && !(field.dataType() instanceof FractionalType)
                    && output.format != FileFormat.CSV)
        .forEach(
            field ->
                warnings.add(
                    "Reserve "
                        + Messages.quote(field.name())
                        + " is "
                        + field.dataType().catalogString()
                        + ". If it is a sample weight, TorchEasyRec needs a float: pass"
                        + " --input-schema '"
                        + Messages.visible(field.name())
                        + " float'."));
    for (Feature feature : output.handler.graph().outputs()) {
      problems(feature).forEach(problem -> warnings.add(Messages.about(feature.name()) + problem));
    }
    return warnings;
  }

  @Override
  public List<String> settings() {
    boolean csv = output.format == FileFormat.CSV && !output.isMaxCompute();
    String path = output.inputPath();
    List<String> lines =
        new ArrayList<>(
            asList(
                "TorchEasyRec reads this output with:",
                "  train_input_path: " + JsonValues.json(path),
                "  data_config {"));
    lines.add(
        "    dataset_type: "
            + (output.isMaxCompute() ? "OdpsDataset" : csv ? "CsvDataset" : "ParquetDataset"));
    lines.add("    fg_mode: " + (unbinned ? "FG_BUCKETIZE" : "FG_NONE"));
    output.reserves.stream()
        .map(StructField::name)
        .filter(Reserve::isNamedLikeLabel)
        .forEach(name -> lines.add("    label_fields: " + JsonValues.json(name)));
    if (csv) {
      lines.add("    with_header: true");
    }
    lines.add("  }");
    if (csv) {
      lines.add(
          "It needs a file for each rank, at best for each worker (--output-files). Declare"
              + " sequence columns as STRING in input_fields.");
    }
    return lines;
  }

  private List<String> problems(Feature feature) {
    List<String> problems = new ArrayList<>();
    if (output.isMaxCompute() && !feature.name().equals(feature.name().toLowerCase(Locale.ROOT))) {
      problems.add(
          "MaxCompute gives its column in lower case, in which TorchEasyRec would not find it."
              + " Rename it, here and in the model.");
    }
    Tail tail = requireNonNull(output.handler.graph().features().get(feature.name())).tail();
    if (tail.binner() == null && tail.valueType() == ValueType.STRING && !unbinned) {
      problems.add(
          "its values are text, where TorchEasyRec's FG_NONE expects bucket numbers. Give it a"
              + " binner, or pass --no-bucketize for FG_BUCKETIZE.");
    }
    if (!tail.isSparse() && tail.defaultValue().isEmpty()) {
      problems.add(
          "it is dense and can be missing, which TorchEasyRec cannot stack. Give it a"
              + " default_value, or the model's feature an fg_encoded_default_value.");
    }
    if (!tail.isSparse() && hasVaryingLength(feature)) {
      problems.add(
          "it is dense and its length can vary, which TorchEasyRec cannot stack. Give it a"
              + " value_dimension, a combiner or a binner.");
    }
    return problems;
  }

  /** A formula gives one value, unless it is given arrays. */
  private boolean hasVaryingLength(Feature feature) {
    Output shape = feature.definition().output();
    if (!feature.tail().type().isList() || (shape.isVector() && shape.dimension() > 0)) {
      return false;
    }
    Binding binding = output.binding;
    return !feature.operator().equals("expr_feature")
        || (binding != null
            && feature.inputs().stream()
                .anyMatch(
                    input ->
                        input.side().isColumn()
                            && !input.isPerStep()
                            && binding.plan().typeOf(input).isStepped()));
  }
}
