package io.featuregen.core.operator;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Messages;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code slice_feature}: an element or a slice of a list, as in Python. */
final class SliceFeature implements EngineKernel {
  private static final String BOUND = "\\s*([+-]?\\d{1,9})?\\s*";
  private static final Pattern SYNTAX =
      Pattern.compile("\\[?" + BOUND + "(:" + BOUND + "(?::" + BOUND + ")?)?]?");

  /**
   * An index beyond the end of any list, which stands for an omitted slice bound. Its negative lies
   * before the start.
   */
  private static final int FAR = 1 << 30;

  private final int start;
  private final int stop;
  private final int step;

  private SliceFeature(int start, int stop, int step) {
    this.start = start;
    this.stop = stop;
    this.step = step;
  }

  static Definition define(SpecReader spec) {
    spec.assume(Assumption.SLICE);
    String text = spec.string("slice");
    Matcher parts = SYNTAX.matcher(text.length() > 100 ? "" : text);
    if (!parts.matches()
        || (parts.group(1) == null && parts.group(2) == null)
        || bound(parts, 4, 1) == 0) {
      if (!text.isEmpty()) {
        spec.reject("slice", "must be an index or start:stop[:step], not " + Messages.quote(text));
      }
      return Operators.unknown(emptyList());
    }
    boolean single = parts.group(2) == null;
    int step = bound(parts, 4, 1);
    int start = bound(parts, 1, step > 0 ? -FAR : FAR);
    int stop = single && start != -1 ? start + 1 : bound(parts, 3, step > 0 ? FAR : -FAR);
    ValueType type = spec.valueType(ValueType.STRING);
    return new Definition(
        singletonList(Input.of(spec, "expression", Input.formFor(type))),
        () -> new SliceFeature(start, stop, step),
        new Output(type, spec.dimension(single ? 1 : 0), Shape.CUT).prefixed(spec, false));
  }

  private static int bound(Matcher parts, int group, int fallback) {
    return parts.group(group) == null ? fallback : Integer.parseInt(parts.group(group));
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    ColumnBuffer input = batch.input(0);
    result.resetToBorrow(input);
    for (int row = 0; row < batch.rows(); row++) {
      int end = resolve(stop, input.count(row));
      for (int i = resolve(start, input.count(row)); step > 0 ? i < end : i > end; i += step) {
        result.values().add(input.values(), input.start(row) + i);
      }
      result.endRow();
    }
  }

  private int resolve(int index, int length) {
    int lowest = step > 0 ? 0 : -1;
    return Math.max(lowest, Math.min(length + lowest, index < 0 ? index + length : index));
  }
}
