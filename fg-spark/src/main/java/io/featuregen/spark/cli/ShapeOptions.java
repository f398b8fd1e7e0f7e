package io.featuregen.spark.cli;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.config.Findings;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.text.Names;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.job.Reserve;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that decide the output's columns. */
final class ShapeOptions {
  @Option(
      names = "--reserves",
      paramLabel = "A,B",
      order = 21,
      description = "Input columns to copy, instead of the config's. 'a as b' renames one.")
  @Nullable String reserves;

  @Option(
      names = "--output-merged-str",
      order = 22,
      description = "Put all features into one string column, for EasyRec.")
  boolean merged;

  @Option(
      names = "--no-bucketize",
      order = 23,
      description = "Leave out hashing, vocabularies and boundaries.")
  boolean noBucketize;

  @Option(
      names = "--bucketize-only",
      order = 24,
      description = "Apply only those, to the output of --no-bucketize.")
  boolean bucketizeOnly;

  FgOptions.Bucketize bucketize() {
    if (noBucketize && bucketizeOnly) {
      throw new FgException("--no-bucketize and --bucketize-only exclude each other.");
    }
    return noBucketize
        ? FgOptions.Bucketize.OFF
        : bucketizeOnly ? FgOptions.Bucketize.ONLY : FgOptions.Bucketize.ON;
  }

  Layout layout() {
    return merged ? Layout.MERGED : Layout.COLUMNS;
  }

  List<String> reserves(FgHandler handler) {
    return reserves == null ? handler.reserves() : asList(reserves.split(",", -1));
  }

  /** A reserve that is a key of the target's partition is left out: the partition supplies it. */
  Binding bind(Samples samples, FgHandler handler, List<String> partitionKeys) {
    List<String> kept =
        reserves(handler).stream()
            .filter(text -> Names.matches(Reserve.parse(text).name(), partitionKeys).isEmpty())
            .collect(toList());
    Binding binding = new Binding(samples.data().schema(), handler, kept, layout());
    for (String feature : layout().columns(handler.recipe().graph()).keySet()) {
      if (!Names.matches(feature, partitionKeys).isEmpty()) {
        binding
            .problems()
            .add(
                Findings.about(feature)
                    + "it has the name of a partition key, which would hide it.");
      }
    }
    SourceOptions.explainHeader(samples, binding);
    return binding;
  }
}
