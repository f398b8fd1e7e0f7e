package io.featuregen.core.exec;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyMap;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.operator.Input;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.ResolvedInput;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.spec.Side;
import io.featuregen.core.stage.Convert;
import io.featuregen.core.stage.ExtractField;
import io.featuregen.core.stage.Split;
import io.featuregen.core.stage.SplitEntries;
import io.featuregen.core.stage.Stage;
import io.featuregen.core.text.Delimiter;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Builds the {@link PreparedColumn} nodes that bring each input into the form that its kernel
 * wants.
 */
final class ColumnPreparer {
  private final Plan plan;
  private final RowRange range;
  private final Map<SchemaField, PreparedColumn> columns = new HashMap<>();
  private final Map<SchemaField, ColumnEncoder> loaders = new HashMap<>();
  private final Map<String, PreparedColumn> features = new HashMap<>();
  private final Map<String, PreparedColumn> constants = new HashMap<>();

  ColumnPreparer(Plan plan, RowRange range) {
    this.plan = plan;
    this.range = range;
    for (SchemaField column : plan.columns()) {
      ColumnEncoder input = new ColumnEncoder(columns.size(), column, range);
      loaders.put(column, input);
      columns.put(column, PreparedColumn.of(range, input.result(), input::load));
    }
  }

  /**
   * In each input column, keeps only the rows that the first {@code count} entries of {@code rows}
   * name.
   */
  void select(int[] rows, int count) {
    loaders.values().forEach(column -> column.select(rows, count));
  }

  /** Makes a feature's result available as an input of later features. */
  void publish(String feature, EncodedVector result) {
    features.put(feature, PreparedColumn.of(range, result, () -> {}));
  }

  /**
   * Returns the cells of an input's column that do not fit its type, keyed by entry index. The map
   * is live: it is refilled for each batch.
   */
  Map<Integer, RejectedValue> unfitCells(ResolvedInput source) {
    return source.side().isColumn()
        ? requireNonNull(loaders.get(plan.column(source))).unfitCells()
        : emptyMap();
  }

  PreparedColumn of(Feature feature, ResolvedInput source) {
    VectorType type = plan.typeOf(source);
    PreparedColumn node = root(source);
    InputLocation location = plan.location(source).filter(found -> !found.isWhole()).orElse(null);
    if (location != null) {
      node =
          node.through(
              asList(location.field(), location.betweenFields(), location.betweenSteps()),
              () -> new ExtractField(location));
    }
    SequenceSpec sequence = feature.sequence();
    if (sequence != null && source.isPerStep()) {
      node =
          node.derive(
              asList("steps", sequence.delimiter(), sequence.maxSteps()),
              () -> new StepCutter(type, sequence));
    } else if (type.isStepped()) {
      node = node.derive("flat", ColumnPreparer::flattener);
    }
    if (type.valueType() == ValueType.STRING && !type.isMap()) {
      Delimiter separator = splits(source, type) ? source.input().separator() : null;
      if (source.input().accepts() == Input.Accepts.MAP_OR_TEXT
          && separator != null
          && separator.isOneByte()) {
        return splitIfShared(node, separator, source.input().keyDelimiter());
      }
      node = node.through(asList("split", separator), () -> new Split(separator));
    }
    return inForm(node, source.input(), type);
  }

  /**
   * Whether an input's text is split at the separator. It is not split if the column counts as
   * numbers, where each cell is one number, nor if a feature wants whole text or the elements of an
   * array as text.
   */
  private boolean splits(ResolvedInput source, VectorType type) {
    if (source.input().takesNumbers()) {
      return !plan.holdsNumbersAsText(source);
    }
    boolean elements =
        source.side().isColumn() && (source.isPerStep() ? type.isList() : type.isStepped());
    return source.input().form() != InputForm.WHOLE_TEXTS && !elements;
  }

  /**
   * Splits {@code k:v} text into map entries if rows share it, as the rows of a request share the
   * user's maps. Other text stays whole, since one search of it is quicker than splitting it.
   */
  private static PreparedColumn splitIfShared(
      PreparedColumn text, Delimiter separator, Delimiter keyDelimiter) {
    return text.derive(
        asList("shared entries", separator, keyDelimiter),
        () -> {
          Stage split = new Split(separator);
          Stage entries = new SplitEntries(keyDelimiter);
          return node -> {
            if (!node.encoding().isFlat()) {
              node.column = entries.apply(split.apply(node.column, node), node);
            }
          };
        });
  }

  private static PreparedColumn inForm(PreparedColumn node, Input input, VectorType type) {
    if (input.form() == InputForm.VALUES) {
      return node;
    }
    if (input.form() == InputForm.NUMBERS) {
      return converted(
          node,
          ValueType.DOUBLE,
          input.accepts() == Input.Accepts.NAN_TOO ? Convert.OnNan.KEEP : Convert.OnNan.DROP_ROW);
    }
    boolean cut = input.accepts() == Input.Accepts.NO_FRACTION && type.valueType().isFloating();
    PreparedColumn texts =
        converted(
            cut ? converted(node, ValueType.INT64, Convert.OnNan.DROP_VALUE) : node,
            ValueType.STRING,
            Convert.OnNan.DROP_VALUE);
    if (input.form() == InputForm.ENTRIES && !type.isMap()) {
      return texts.through(
          asList("entries", input.keyDelimiter()), () -> new SplitEntries(input.keyDelimiter()));
    }
    return texts;
  }

  private static PreparedColumn converted(
      PreparedColumn node, ValueType type, Convert.OnNan onNan) {
    return node.through(asList(type, onNan), () -> new Convert(type, onNan));
  }

  /** Joins the steps of each row into one list. */
  private static Consumer<PreparedColumn> flattener() {
    ColumnBuffer flat = new ColumnBuffer();
    return node -> {
      flat.resetToBorrow(node.column);
      for (int row = 0; row < node.steps.rows(); row++) {
        for (int step = node.steps.start(row); step < node.steps.end(row); step++) {
          flat.addAll(node.column, node.column.start(step), node.column.end(step));
        }
        flat.endRow();
      }
      node.column = flat;
    };
  }

  private PreparedColumn root(ResolvedInput source) {
    if (source.side() == Side.CONST) {
      return constants.computeIfAbsent(source.name(), this::constant);
    }
    return requireNonNull(
        source.side() == Side.FEATURE
            ? features.get(source.name())
            : columns.get(plan.column(source)));
  }

  private PreparedColumn constant(String text) {
    ValueVector entry = new ValueVector(VectorType.scalar(ValueType.STRING));
    entry.column().values().addString(text);
    entry.column().endRow();
    EncodedVector vector = new EncodedVector(entry);
    vector.update(range.constant);
    return PreparedColumn.of(range, vector, () -> {});
  }
}
