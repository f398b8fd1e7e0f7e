package io.featuregen.core.operator;

import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.InputRef;
import io.featuregen.core.spec.Side;
import io.featuregen.core.stage.Output;
import io.featuregen.core.text.Delimiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** An operator as one feature configures it: its inputs, its kernel and its result. */
public final class Definition {
  /** Which inputs of a sequence are cut into steps. */
  public enum Stepping {
    /** Those in {@code sequence_fields}, or else the only one, or else the item side's. */
    USUAL,
    /** As usual in a group; in the flat form all, unless there are {@code sequence_fields}. */
    ALL_WHEN_FLAT,
    /** All of them, where a single step is repeated to match the others. */
    BROADCAST,
    /** The only one, which is a finished sequence: one without steps stays so. */
    FINISHED
  }

  private final List<Input> inputs;
  private final Supplier<EngineKernel> kernels;
  private final Output output;
  private final Stepping stepping;
  private final List<String> sampleTexts = new ArrayList<>();

  Definition(List<Input> inputs, Supplier<EngineKernel> kernels, Output output) {
    this(inputs, kernels, output, Stepping.USUAL);
  }

  Definition(List<Input> inputs, Supplier<EngineKernel> kernels, Output output, Stepping stepping) {
    this.inputs = inputs;
    this.kernels = kernels;
    this.output = output;
    this.stepping = stepping;
  }

  /** An operator whose result is its input, so that the tail does all the work. */
  static Definition identity(Input input, Output output) {
    return new Definition(singletonList(input), () -> Definition::passOn, output);
  }

  /** The operator that reads this one's unbinned result from the column of the given name. */
  public Definition readingFinished(String column, VectorType type) {
    InputForm form = type.isMap() ? InputForm.ENTRIES : Input.formFor(type.valueType());
    boolean oneText = type.isSingle() && type.valueType() == ValueType.STRING;
    InputRef ref = new InputRef("feature_name", Side.ITEM, column);
    Input input =
        new Input(
            ref,
            oneText ? InputForm.WHOLE_TEXTS : form,
            Delimiter.separator(String.valueOf(Delimiter.BETWEEN_VALUES)));
    return new Definition(
        singletonList(input), () -> Definition::passOn, output, Stepping.FINISHED);
  }

  /** Notes input texts that the feature's settings single out, and returns this definition. */
  Definition reactingTo(Collection<String> texts) {
    texts.stream().limit(5).forEach(sampleTexts::add);
    return this;
  }

  /** Input texts that are worth testing. */
  public List<String> sampleTexts() {
    return unmodifiableList(sampleTexts);
  }

  public List<Input> inputs() {
    return inputs;
  }

  /** Whether any input is split at the feature's separator. */
  public boolean splitsText() {
    return inputs.isEmpty()
        || inputs.stream().anyMatch(input -> input.form() != InputForm.WHOLE_TEXTS);
  }

  public EngineKernel newKernel() {
    return kernels.get();
  }

  public Output output() {
    return output;
  }

  public Stepping stepping() {
    return stepping;
  }

  private static void passOn(EngineBatch batch, ColumnBuffer result) {
    result.viewOf(batch.input(0));
  }
}
