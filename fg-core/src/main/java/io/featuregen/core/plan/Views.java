package io.featuregen.core.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.FieldType;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.SequenceSpec;
import io.featuregen.core.config.Side;
import io.featuregen.core.graph.Feature;
import io.featuregen.core.graph.Source;
import io.featuregen.core.operator.Input;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.stage.Convert;
import io.featuregen.core.stage.Split;
import io.featuregen.core.stage.SplitEntries;
import io.featuregen.core.text.Delimiter;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Builds the views that bring each input into the form that its kernel wants. */
final class Views {
  private final Plan plan;
  private final Slice slice;
  private final Map<InputColumn, View> columns = new HashMap<>();
  private final Map<String, View> features = new HashMap<>();
  private final Map<String, View> constants = new HashMap<>();

  Views(Plan plan, Slice slice) {
    this.plan = plan;
    this.slice = slice;
    for (InputColumn column : plan.columns()) {
      columns.put(column, load(columns.size(), new Field(column.type())));
    }
  }

  /** Makes a feature's result readable for those that follow. */
  void publish(String feature, Field result) {
    features.put(feature, View.of(slice, result, () -> {}));
  }

  View of(Feature feature, Source source) {
    FieldType type = plan.typeOf(source);
    View view = root(source);
    SequenceSpec sequence = feature.sequence();
    if (sequence != null && source.isPerStep()) {
      view =
          view.derive(
              asList("steps", sequence.delimiter(), sequence.maxSteps()),
              () -> new StepCutter(type, sequence));
    } else if (type.isStepped()) {
      view = view.derive("flat", Views::flattener);
    }
    if (type.valueType() == ValueType.STRING && !type.isMap()) {
      Delimiter separator = splits(source, type) ? source.input().separator() : null;
      view = view.through(asList("split", separator), () -> new Split(separator));
    }
    return inForm(view, source.input(), type);
  }

  /** The elements of an array are taken as they are, where a feature wants text. */
  private static boolean splits(Source source, FieldType type) {
    InputForm form = source.input().form();
    boolean elements =
        source.side().isColumn() && (source.isPerStep() ? type.isList() : type.isStepped());
    return form == InputForm.NUMBERS
        || form == InputForm.VALUES
        || (form != InputForm.WHOLE_TEXTS && !elements);
  }

  private static View inForm(View view, Input input, FieldType type) {
    if (input.form() == InputForm.VALUES) {
      return view;
    }
    if (input.form() == InputForm.NUMBERS) {
      return converted(
          view,
          ValueType.DOUBLE,
          input.accepts() == Input.Accepts.NAN_TOO ? Convert.OnNan.KEEP : Convert.OnNan.DROP_ROW);
    }
    View texts = converted(view, ValueType.STRING, Convert.OnNan.DROP_VALUE);
    if (input.form() == InputForm.ENTRIES && !type.isMap()) {
      return texts.through(
          asList("entries", input.keyDelimiter()), () -> new SplitEntries(input.keyDelimiter()));
    }
    return texts;
  }

  private static View converted(View view, ValueType type, Convert.OnNan onNan) {
    return view.through(asList(type, onNan), () -> new Convert(type, onNan));
  }

  /** Joins the steps of each row into one list. */
  private static Consumer<View> flattener() {
    Column flat = new Column();
    return view -> {
      flat.resetToCopy(view.column);
      for (int row = 0; row < view.steps.rows(); row++) {
        for (int step = view.steps.start(row); step < view.steps.end(row); step++) {
          flat.addAll(view.column, view.column.start(step), view.column.end(step));
        }
        flat.endRow();
      }
      view.column = flat;
    };
  }

  private View root(Source source) {
    if (source.side() == Side.CONST) {
      return constants.computeIfAbsent(source.name(), this::constant);
    }
    return requireNonNull(
        source.side() == Side.FEATURE
            ? features.get(source.name())
            : columns.get(plan.column(source)));
  }

  private View load(int index, Field field) {
    return View.of(
        slice,
        field,
        () -> {
          field.reset();
          slice.source.load(index, slice.from, slice.from + slice.rows, field);
          slice.charge(field.column());
        });
  }

  private View constant(String text) {
    Field field = new Field(FieldType.scalar(ValueType.STRING));
    byte[] utf8 = text.getBytes(UTF_8);
    return View.of(
        slice,
        field,
        () -> {
          field.reset();
          field.column().values().addText(utf8, 0, utf8.length);
          for (int row = 0; row < slice.rows; row++) {
            field.column().addRow(0, 1);
          }
        });
  }
}
