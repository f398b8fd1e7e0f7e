package io.featuregen.spark.trainer;

import io.featuregen.spark.option.Trainer;
import java.util.List;
import java.util.Optional;

/**
 * The config with which a trainer reads an output, and what the trainer would crash on or misread
 * even so.
 */
public interface TrainerConfig {
  /** The name of the config's file beside an output. */
  String FILE_NAME = "_fg_pipeline.config";

  /** Each warning comes with its remedy. */
  List<String> warnings();

  /**
   * The text of the config for an output of so many rows. It is absent if no trainer is named, or
   * the trainer cannot read the format.
   */
  Optional<String> text(long rows);

  /** The config for the trainer that the options name, or that a pipeline.config implies. */
  static TrainerConfig of(PlannedOutput output) {
    if (output.options.isFor(Trainer.EASYREC)) {
      return new EasyRecConfig(output);
    }
    return output.options.isFor(Trainer.TORCHEASYREC) || output.handler.pipeline().isPresent()
        ? new TorchEasyRecConfig(output)
        : new NoTrainer(output);
  }
}
