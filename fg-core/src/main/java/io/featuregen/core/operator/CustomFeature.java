package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.OperatorFactory;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.InputRef;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.IntFunction;

/**
 * {@code custom_feature}: a stock operator or a Java plug-in. Native libraries are never loaded.
 */
final class CustomFeature {
  private CustomFeature() {}

  static Definition define(SpecReader spec) {
    if (!spec.flag("split_sequence", true)) {
      spec.warn("'split_sequence': false is not honoured; the operator sees one step at a time.");
    }
    if (!spec.has("value_dimension")) {
      spec.assume(Assumption.CUSTOM_DIMENSION);
    }
    String name = spec.string("operator_name");
    switch (name) {
      case "SeqExpr":
        return ExprFeature.defineSeqExpr(spec);
      case "RegexReplace":
        return RegexReplaceFeature.define(spec);
      case "EditDistance":
        return adapt(spec, new EditDistance());
      default:
        spec.assume(Assumption.PLUG_IN);
        return definePlugIn(spec, name);
    }
  }

  private static Definition definePlugIn(SpecReader spec, String name) {
    List<String> known = new ArrayList<>(asList("EditDistance", "RegexReplace", "SeqExpr"));
    try {
      for (OperatorFactory factory : ServiceLoader.load(OperatorFactory.class)) {
        if (factory.name().equals(name)) {
          return adapt(spec, factory);
        }
        known.add(factory.name());
      }
      if (!name.isEmpty()) {
        spec.error(
            String.format(
                "'operator_name' is %s, which is unknown.%s Known: %s. Native libraries are not"
                    + " loaded: implement io.featuregen.core.plugin.OperatorFactory in Java and"
                    + " pass the jar with --jars (see docs/plug-ins.md).",
                Messages.quote(name), Suggestions.suggest(name, known), String.join(", ", known)));
      }
    } catch (RuntimeException | ServiceConfigurationError | LinkageError e) {
      spec.error("the plug-in " + Messages.quote(name) + " failed to start: " + e);
    }
    return Operators.unknown(inputs(spec, input -> InputForm.VALUES));
  }

  private static Definition adapt(SpecReader spec, OperatorFactory factory) {
    Operator operator = factory.create(spec);
    ValueType resultType = operator.resultType();
    ValueType type = spec.valueType(resultType);
    Output output =
        new Output(
            type,
            spec.dimension(operator.dimension()),
            type.isFloating() ? Shape.VECTOR : Shape.CUT);
    String subject =
        Messages.about(spec.featureName()) + "the plug-in " + Messages.quote(factory.name());
    return new Definition(
        inputs(spec, operator::inputForm),
        () -> new PlugInKernel(operator.newKernel(), resultType, subject),
        output.normalized().prefixed(spec, false));
  }

  private static List<Input> inputs(SpecReader spec, IntFunction<InputForm> forms) {
    List<Input> inputs = new ArrayList<>();
    for (InputRef ref : spec.inputs("expression", 1, Integer.MAX_VALUE)) {
      inputs.add(new Input(ref, forms.apply(inputs.size()), spec.separator()));
    }
    return inputs;
  }
}
