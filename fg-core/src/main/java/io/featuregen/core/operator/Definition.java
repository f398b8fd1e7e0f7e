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
    /**
     * The inputs that {@code sequence_fields} names are cut into steps. Without that key, an
     * operator's only input is cut, and of several inputs the {@code item:} inputs are.
     */
    USUAL,
    /**
     * In a flat sequence feature without {@code sequence_fields}, all inputs are cut into steps.
     * Otherwise, as in a sequence group, this acts like {@link #USUAL}.
     */
    ALL_WHEN_FLAT,
    /**
     * All inputs are cut into steps, and an input with a single step is repeated to match the
     * others.
     */
    BROADCAST,
    /**
     * The operator's only input is a sequence feature that has already been computed. An empty
     * sequence stays empty, instead of becoming one step that holds the default.
     */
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

  /** An operator whose result is its input, so that the post-processing does all the work. */
  static Definition identity(Input input, Output output) {
    return new Definition(singletonList(input), () -> Definition::passOn, output);
  }

  /**
   * Returns an operator that reads this operator's unbinned result back from the named column, and
   * passes it on unchanged.
   */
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

  /**
   * Records a few input texts that the feature's settings treat specially as {@link #sampleTexts},
   * and returns this definition.
   */
  Definition reactingTo(Collection<String> texts) {
    texts.stream().limit(5).forEach(sampleTexts::add);
    return this;
  }

  /**
   * Input texts that the feature's settings treat specially, such as the keys of a {@code
   * value_map}, and that are therefore worth testing.
   */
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
