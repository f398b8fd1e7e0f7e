package io.featuregen.spark.trainer;

import io.featuregen.core.FgHandler;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Trainer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a trainer would crash on or misread in an output, and the settings with which it reads it.
 */
public interface TrainerAdvice {
  /** Each with its remedy. */
  List<String> warnings();

  /** Lines to print. */
  List<String> settings();

  /**
   * The advice for the trainer that the options name. Without a binding, nothing is known of the
   * reserves.
   */
  static TrainerAdvice of(OptionValues options, FgHandler handler, @Nullable Binding binding) {
    PlannedOutput output = new PlannedOutput(options, handler, binding);
    return options.isFor(Trainer.TORCHEASYREC)
        ? new TorchEasyRecAdvice(output)
        : new EasyRecAdvice(output);
  }
}
