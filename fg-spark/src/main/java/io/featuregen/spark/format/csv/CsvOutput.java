package io.featuregen.spark.format.csv;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.text.LineFormat;
import io.featuregen.spark.format.text.LineOutput;
import io.featuregen.spark.format.text.TextValues;
import java.util.HashMap;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;

/**
 * Writes CSV output. Lists are joined as TorchEasyRec reads them, and nested reserved columns
 * become JSON.
 */
public final class CsvOutput extends LineOutput {
  private static final long serialVersionUID = 1L;

  /** For each sequence feature, by name, the delimiter between its steps. */
  private final HashMap<String, String> stepDelimiters = new HashMap<>();

  public CsvOutput(JobScope scope, BoundJob bound) {
    super(scope, bound, ".csv");

    for (Feature feature : bound.plan().graph().outputs()) {
      SequenceSpec sequence = feature.sequence();
      if (sequence != null && bound.layout() == Layout.COLUMNS) {
        stepDelimiters.put(feature.name(), sequence.delimiter().toString());
      }
    }
  }

  @Override
  protected Optional<String> header(StructField[] fields) {
    return Optional.of(
        Stream.of(fields).map(field -> CsvText.cell(field.name(), ",")).collect(joining(",")));
  }

  @Override
  protected LineFormat lineFormat(StructField[] fields, TextValues[] texts) {
    return new CsvLineFormat(
        fields,
        texts,
        Stream.of(fields)
            .map(field -> stepDelimiters.getOrDefault(field.name(), ""))
            .toArray(String[]::new));
  }
}
