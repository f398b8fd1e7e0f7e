package io.featuregen.spark.trainer;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.Storage;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** An output as a trainer would find it. */
final class PlannedOutput {

  final OptionValues options;
  final FgHandler handler;
  final @Nullable Binding binding;
  final FileFormat format;
  final String location;
  final List<StructField> reserves;

  PlannedOutput(OptionValues options, FgHandler handler, @Nullable Binding binding) {
    this.options = options;
    this.handler = handler;
    this.binding = binding;
    format = options.get(Options.OUTPUT_FORMAT);
    location =
        Storage.withoutSecrets(options.find(Options.OUTPUT).orElse("OUTPUT"))
            .replaceFirst("/+$", "");
    reserves =
        binding == null
            ? emptyList()
            : asList(binding.storedSchema().fields()).subList(0, binding.reserves().size());
  }

  boolean isMaxCompute() {
    return location.startsWith("odps://");
  }

  /**
   * The address of the table, or a pattern that matches the data files and neither the report nor
   * the rejected rows.
   */
  String inputPath() {
    String partition = options.partition().isEmpty() ? "" : "/" + options.partition().folderName();
    return isMaxCompute()
        ? location.replaceFirst("/(tables/)?(\\w+)$", "/tables/$2") + partition
        : location
            + partition
            + "/*."
            + (format == FileFormat.JSONL ? "json" : Messages.name(format));
  }

  /** The reserves that are named like labels, or else all that are numbers, or else all. */
  List<StructField> likelyLabels() {
    return Stream.<Predicate<StructField>>of(
            field -> Reserve.isNamedLikeLabel(field.name()),
            field -> field.dataType() instanceof NumericType,
            field -> true)
        .map(test -> reserves.stream().filter(test).collect(toList()))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(emptyList());
  }

  /**
   * A warning for each reserve that may be a label, but is stored as no number. A CSV file has no
   * types.
   */
  List<String> labelWarnings(String trainer) {
    return likelyLabels().stream()
        .filter(
            field ->
                (field.dataType() instanceof StringType || field.dataType() instanceof BooleanType)
                    && (format != FileFormat.CSV
                        || isMaxCompute()
                        || field.dataType() instanceof BooleanType))
        .map(
            field ->
                "Reserve "
                    + Messages.quote(field.name())
                    + " is "
                    + (field.dataType() instanceof StringType ? "text" : "boolean")
                    + ". If it is a label, "
                    + trainer
                    + " needs a number: pass --input-schema '"
                    + Messages.visible(field.name())
                    + " int', or cast it with --sql.")
        .collect(toList());
  }
}
