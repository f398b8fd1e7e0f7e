package io.featuregen.spark.trainer;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import io.featuregen.spark.option.Options;
import java.util.List;
import java.util.Optional;

/**
 * The trainer config for a run that names no trainer. It has no text, and only warns of merged
 * features that EasyRec would bin a second time.
 */
final class NoTrainer implements TrainerConfig {
  private final PlannedOutput output;

  NoTrainer(PlannedOutput output) {
    this.output = output;
  }

  @Override
  public List<String> warnings() {
    boolean binnedTwice =
        output.options.layout().isMerged()
            && output.handler.graph().outputs().stream()
                .anyMatch(
                    feature ->
                        feature.postProcessing().binner() != null
                            && !feature.isBinnedByGenerator());
    return binnedTwice
        ? singletonList(
            "the merged features are binned, and an EasyRec model that is configured by this"
                + " fg.json would bin them again. For such a model, pass "
                + Options.TRAINER.with("easyrec")
                + ".")
        : emptyList();
  }

  @Override
  public Optional<String> text(long rows) {
    return Optional.empty();
  }
}
