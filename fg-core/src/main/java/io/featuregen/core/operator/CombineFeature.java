package io.featuregen.core.operator;

import static java.util.Collections.singletonList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Combiner;
import io.featuregen.core.stage.Output;
import io.featuregen.core.text.TextMap;

/** {@code combine_feature}: reduces a list, which {@code value_map} may translate, to a number. */
final class CombineFeature {
  private CombineFeature() {}

  static Definition define(SpecReader spec) {
    Combiner combiner = Combiner.read(spec);
    Output output = Output.score(spec).combinedBy(combiner == null ? Combiner.SUM : combiner);
    TextMap numbers = new TextMap();
    spec.map("value_map")
        .forEach(
            (text, number) ->
                numbers.put(text, Double.doubleToLongBits(spec.numberIn("value_map", number))));
    if (numbers.size() == 0) {
      return Definition.identity(
          Input.of(spec, "expression", InputForm.VALUES), output.takenFromInput());
    }
    spec.assume(Assumption.VALUE_MAP_MISS);
    return new Definition(
            singletonList(Input.of(spec, "expression", InputForm.TEXTS)),
            () -> (batch, result) -> translate(numbers, batch, result),
            output)
        .reactingTo(spec.map("value_map").keySet());
  }

  private static void translate(TextMap numbers, EngineBatch batch, ColumnBuffer result) {
    ColumnBuffer input = batch.input(0);
    result.reset(ValueType.DOUBLE);
    for (int row = 0; row < batch.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        int found = numbers.find(input.values(), i);
        if (found >= 0) {
          result.values().addDouble(Double.longBitsToDouble(numbers.value(found)));
        }
      }
      result.endRow();
    }
    batch.countLookups(input, result);
  }
}
