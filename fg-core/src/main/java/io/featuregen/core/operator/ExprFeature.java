package io.featuregen.core.operator;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.expr.Evaluator;
import io.featuregen.core.expr.Formula;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.InputRef;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import java.util.List;

/** {@code expr_feature}, and the stock plug-in {@code SeqExpr}: a formula over numeric inputs. */
final class ExprFeature {
  private ExprFeature() {}

  static Definition define(SpecReader spec) {
    List<InputRef> refs =
        spec.has("variables") ? spec.inputs("variables", 0, Integer.MAX_VALUE) : emptyList();
    Formula formula = Formula.read(spec, "expression", spec.string("expression"), names(refs));
    Output output = new Output(spec.valueType(ValueType.FLOAT), spec.dimension(0), Shape.VECTOR);
    return define(spec, refs, formula, output, Definition.Stepping.USUAL);
  }

  /**
   * Defines the stock plug-in {@code SeqExpr}. Unlike other operators, it is proved to split every
   * input into steps.
   */
  static Definition defineSeqExpr(SpecReader spec) {
    List<InputRef> refs = spec.inputs("expression", 1, Integer.MAX_VALUE);
    String text = spec.string("formula");
    Formula formula;
    if (text.trim().equals("spherical_distance")) {
      refs = spec.inputs("expression", 4, 4);
      formula = Formula.read(spec, "formula", "sphere_dist(a,b,c,d)", asList("a", "b", "c", "d"));
    } else {
      formula = Formula.read(spec, "formula", text, names(refs));
    }
    Output output = new Output(spec.valueType(ValueType.FLOAT), spec.dimension(1), Shape.VECTOR);
    return define(spec, refs, formula, output.normalized(), Definition.Stepping.BROADCAST);
  }

  private static Definition define(
      SpecReader spec,
      List<InputRef> refs,
      Formula formula,
      Output output,
      Definition.Stepping stepping) {
    if (output.valueType() != ValueType.DOUBLE) {
      spec.assume(Assumption.EXPRESSION_WIDTH);
    }
    Input.Accepts accepts = formula.calls("isnan") ? Input.Accepts.NAN_TOO : Input.Accepts.USUAL;
    List<Input> inputs =
        refs.stream()
            .map(ref -> new Input(ref, InputForm.NUMBERS, spec.separator()).accepting(accepts))
            .collect(toList());
    String feature = spec.featureName();
    double filler = spec.number("fill_missing", Double.NaN);
    return new Definition(
        inputs,
        () -> kernel(formula.newEvaluator(feature, filler), inputs.size()),
        output,
        stepping);
  }

  /**
   * Returns the kernel of a formula. A row that lacks any variable gets the default, even if the
   * formula does not read that variable.
   */
  private static EngineKernel kernel(Evaluator evaluator, int variables) {
    return (batch, result) -> {
      ColumnBuffer values = evaluator.evaluate(batch, batch::input);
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
