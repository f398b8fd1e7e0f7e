package io.featuregen.spark.trainer;

import io.featuregen.spark.option.Trainer;
import java.util.List;
import java.util.Optional;

/**
 * The config with which a trainer reads an output, and warnings about what the trainer would still
 * crash on or misread.
 */
public interface TrainerConfig {
  /** The name of the config's file beside an output. */
  String FILE_NAME = "_fg_pipeline.config";

  /** Returns warnings about what the trainer would crash on or misread, each with its remedy. */
  List<String> warnings();

  /**
   * Returns the text of the config for an output of {@code rows} rows. Returns nothing if no
   * trainer is named, or if the trainer cannot read the format.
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
