package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.Findings;
import io.featuregen.core.config.InputRef;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.OperatorFactory;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Names;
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

  static Definition define(Entry entry) {
    if (!entry.flag("split_sequence", true)) {
      entry.warn("'split_sequence': false is not honoured; the operator sees one step at a time.");
    }
    if (!entry.has("value_dimension")) {
      entry.assume(Choice.CUSTOM_DIMENSION);
    }
    String name = entry.string("operator_name");
    switch (name) {
      case "SeqExpr":
        return ExprFeature.defineSeqExpr(entry);
      case "RegexReplace":
        return RegexReplaceFeature.define(entry);
      case "EditDistance":
        return adapt(entry, new EditDistance());
      default:
        entry.assume(Choice.PLUG_IN);
        return definePlugIn(entry, name);
    }
  }

  private static Definition definePlugIn(Entry entry, String name) {
    List<String> known = new ArrayList<>(asList("EditDistance", "RegexReplace", "SeqExpr"));
    try {
      for (OperatorFactory factory : ServiceLoader.load(OperatorFactory.class)) {
        if (factory.name().equals(name)) {
          return adapt(entry, factory);
        }
        known.add(factory.name());
      }
      if (!name.isEmpty()) {
        entry.error(
            String.format(
                "'operator_name' is %s, which is unknown.%s Known: %s. Native libraries are not"
                    + " loaded: implement io.featuregen.core.plugin.OperatorFactory in Java and"
                    + " pass the jar with --jars (see docs/plug-ins.md).",
                Names.quote(name), Names.suggest(name, known), String.join(", ", known)));
      }
    } catch (RuntimeException | ServiceConfigurationError | LinkageError e) {
      entry.error("the plug-in " + Names.quote(name) + " failed to start: " + e);
    }
    return Operators.unknown(inputs(entry, input -> InputForm.VALUES));
  }

  private static Definition adapt(Entry entry, OperatorFactory factory) {
    Operator operator = factory.create(entry);
    ValueType resultType = operator.resultType();
    ValueType type = entry.valueType(resultType);
    Output output =
        new Output(
            type,
            entry.dimension(operator.dimension()),
            type.isFloating() ? Shape.VECTOR : Shape.CUT);
    String subject =
        Findings.about(entry.featureName()) + "the plug-in " + Names.quote(factory.name());
    return new Definition(
        inputs(entry, operator::inputForm),
        () -> guard(operator.newKernel(), resultType, subject),
        output.normalized().prefixed(entry, false));
  }

  private static List<Input> inputs(Entry entry, IntFunction<InputForm> forms) {
    List<Input> inputs = new ArrayList<>();
    for (InputRef ref : entry.inputs("expression", 1, Integer.MAX_VALUE)) {
      inputs.add(new Input(ref, forms.apply(inputs.size()), entry.separator()));
    }
    return inputs;
  }

  /** A faulty plug-in must stop the run, not shift values into other rows. */
  private static Kernel guard(Kernel kernel, ValueType resultType, String subject) {
    return (batch, result) -> {
      result.reset(resultType);
      try {
        kernel.apply(batch, result);
      } catch (BufferFullException e) {
        throw e;
      } catch (RuntimeException e) {
        throw new FgException(subject + " failed: " + e, e);
      }
      if (result.rows() != batch.rows()) {
        throw new FgException(
            subject + " wrote " + result.rows() + " rows for a batch of " + batch.rows() + ".");
      }
    };
  }
}
