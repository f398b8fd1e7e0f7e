package io.featuregen.core.operator;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.InputRef;
import io.featuregen.core.expr.Evaluator;
import io.featuregen.core.expr.Formula;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import java.util.List;

/** {@code expr_feature}, and the stock plug-in {@code SeqExpr}: a formula over numeric inputs. */
final class ExprFeature {
  private ExprFeature() {}

  static Definition define(Entry entry) {
    List<InputRef> refs =
        entry.has("variables") ? entry.inputs("variables", 0, Integer.MAX_VALUE) : emptyList();
    Formula formula = Formula.read(entry, "expression", entry.string("expression"), names(refs));
    Output output = new Output(entry.valueType(ValueType.FLOAT), entry.dimension(0), Shape.VECTOR);
    return define(entry, refs, formula, output, Definition.Stepping.USUAL);
  }

  /** Unlike other operators, SeqExpr is proved to split every input into steps. */
  static Definition defineSeqExpr(Entry entry) {
    List<InputRef> refs = entry.inputs("expression", 1, Integer.MAX_VALUE);
    String text = entry.string("formula");
    Formula formula;
    if (text.trim().equals("spherical_distance")) {
      refs = entry.inputs("expression", 4, 4);
      formula = Formula.read(entry, "formula", "sphere_dist(a,b,c,d)", asList("a", "b", "c", "d"));
    } else {
      formula = Formula.read(entry, "formula", text, names(refs));
    }
    Output output = new Output(entry.valueType(ValueType.FLOAT), entry.dimension(1), Shape.VECTOR);
    return define(entry, refs, formula, output.normalized(), Definition.Stepping.BROADCAST);
  }

  private static Definition define(
      Entry entry,
      List<InputRef> refs,
      Formula formula,
      Output output,
      Definition.Stepping stepping) {
    if (output.valueType() != ValueType.DOUBLE) {
      entry.assume(Choice.EXPRESSION_WIDTH);
    }
    Input.Accepts accepts = formula.calls("isnan") ? Input.Accepts.NAN_TOO : Input.Accepts.USUAL;
    List<Input> inputs =
        refs.stream()
            .map(ref -> new Input(ref, InputForm.NUMBERS, entry.separator()).accepting(accepts))
            .collect(toList());
    String feature = entry.featureName();
    double filler = entry.number("fill_missing", Double.NaN);
    return new Definition(
        inputs,
        () -> kernel(formula.newEvaluator(feature, filler), inputs.size()),
        output,
        stepping);
  }

  /** A missing variable gives the default even where the formula does not read it. */
  private static Kernel kernel(Evaluator evaluator, int variables) {
    return (batch, result) -> {
      Column values = evaluator.evaluate(batch, batch::input);
      result.resetToView(values);
      for (int row = 0; row < batch.rows(); row++) {
        boolean missing = false;
        for (int i = 0; i < variables; i++) {
          missing |= batch.input(i).isEmpty(row);
        }
        result.addRow(values.start(row), missing ? values.start(row) : values.end(row));
      }
    };
  }

  private static List<String> names(List<InputRef> refs) {
    return refs.stream().map(InputRef::name).collect(toList());
  }
}
