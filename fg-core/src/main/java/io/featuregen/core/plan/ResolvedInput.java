package io.featuregen.core.plan;

import io.featuregen.core.operator.Input;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.spec.Side;
import io.featuregen.core.text.Messages;
import java.util.List;

/** An input of a feature, resolved to the column, feature or constant that it reads. */
public final class ResolvedInput {
  private final Input input;
  private final String name;
  private final boolean perStep;

  private final List<InputLocation> locations;

  ResolvedInput(Input input, String name, boolean perStep, List<InputLocation> locations) {
    this.locations = locations;
    this.input = input;
    this.name = name;
    this.perStep = perStep;
  }

  public Input input() {
    return input;
  }

  public Side side() {
    return input.ref().side();
  }

  /** The full name of the column or feature, or the text of the constant. */
  public String name() {
    return name;
  }

  /**
   * The locations where the input may be found, in order of preference. The list is empty for a
   * feature or a constant.
   */
  public List<InputLocation> locations() {
    return locations;
  }

  /** Whether the input is cut into steps, rather than shared by all steps. */
  public boolean isPerStep() {
    return perStep;
  }

  /** Describes the input for a message, as in {@code column 'price'}. */
  public String describe() {
    return (side().isColumn() ? "column" : Messages.name(side())) + " " + Messages.quote(name);
  }
}
