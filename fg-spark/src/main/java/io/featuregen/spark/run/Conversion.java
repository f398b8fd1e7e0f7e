package io.featuregen.spark.run;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.bucket.Binners;
import io.featuregen.core.dialect.ConfigDocument;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.Labels;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.trainer.PlannedOutput;
import io.featuregen.spark.trainer.TorchEasyRecConfig;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * {@code featuregen convert}: writes a config as an fg.json or as TorchEasyRec's pipeline.config.
 */
public final class Conversion {
  private Conversion() {}

  /** Writes the converted config, and returns a line that says so. */
  public static String execute(JobScope scope, JobInputs inputs) throws IOException {
    String name = scope.get(Options.OUTPUT);
    ConfigOutput output = new ConfigOutput(scope);
    if (!output.isPipeline() && !name.endsWith(".json")) {
      throw new FgException(
          Options.OUTPUT
              + " must end in .json for an fg.json, or in .config for a pipeline.config.");
    }
    output.withFiles(inputs.warnOfConfig().handler().files());
    String text =
        output.isPipeline()
            ? toPipeline(scope, output.withNewNames(inputs.handler()))
            : output.withNewNames(toFgJson(scope, inputs.handler()));
    if (scope.options().has(Options.CONFIG)
        && output.target().equals(inputs.location().resolve())) {
      throw new FgException("Cannot write to " + name + ": it is the config itself.");
    }
    output.write(text, null, ". Pass " + Options.OVERWRITE + " to replace it.");
    return "Converted "
        + Numbers.count(inputs.handler().allFeatureNames().size(), "feature")
        + ", and wrote "
        + name;
  }

  /**
   * Returns the text of a pipeline.config for a handler. The text expects to be saved at {@code
   * --output}, with the handler's files beside it.
   */
  static String toPipeline(JobScope scope, FgHandler handler) {
    if (handler.pipeline().isPresent()) {
      throw new FgException(
          "The config is a pipeline.config already. Name an "
              + Options.OUTPUT
              + " that ends in .json.");
    }
    List<String> reserves =
        scope.options().find(Options.RESERVES).orElseGet(handler::reserves).stream()
            .map(text -> Reserve.parse(text).name())
            .collect(toList());
    OptionValues options = scope.options().with(Options.TRAINER, "torcheasyrec");
    ConfigException.throwIfAny(handler.graph().unfitted());
    Labels labels = Labels.of(options, handler.checked()).orGuessedFrom(reserves);
    Optional<ConfigLocation> location = Optional.of(scope.configAt(scope.get(Options.OUTPUT)));
    return TorchEasyRecConfig.convert(
        new PlannedOutput(options, handler, location, null, labels, "features"), scope::warn);
  }

  /** A pipeline.config is converted even if it cannot run here, as for lack of a plug-in. */
  private static String toFgJson(JobScope scope, FgHandler handler) {
    ObjectNode config =
        handler
            .pipeline()
            .map(pipeline -> pipeline.export(new Diagnostics()))
            .orElseGet(() -> Json.parseTree(handler.checked().json()));
    scope.warnSome(handler.graph().errors(), "'" + Mentions.command("check") + "' lists all");
    scope
        .options()
        .find(Options.RESERVES)
        .ifPresent(reserves -> reserves.forEach(config.putArray("reserves")::add));
    if (!scope.get(Options.NO_BUCKETIZE)) {
      return Json.pretty(config);
    }
    ConfigDocument document = new ConfigDocument(Json.pretty(config), handler.graph().config());
    Set<String> read =
        handler.graph().features().values().stream()
            .flatMap(feature -> feature.dependencies().stream())
            .collect(toSet());
    for (Feature feature : handler.graph().features().values()) {
      if (!feature.isStub()
          && feature.postProcessing().binner() != null
          && read.contains(feature.name())) {
        scope.warn(
            Messages.about(feature.name())
                + "another feature reads its buckets, and gets other values without its binner. Let"
                + " that one read a stub, whose binner stays.");
      }
      if (!feature.isStub()) {
        requireNonNull(document.features().get(feature.name()))
            .remove(
                Binners.KEYS.stream()
                    .filter(
                        key ->
                            !key.equals("vocab_file")
                                || !feature.operator().equals("tokenize_feature"))
                    .collect(toList()));
      }
    }
    return document.json();
  }
}
