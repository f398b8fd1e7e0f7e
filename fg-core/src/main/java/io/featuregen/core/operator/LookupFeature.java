package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.spec.Choice;
import io.featuregen.core.spec.DialectKeys;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Combiner;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.KeyIndex;
import io.featuregen.core.text.NumberText;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/** {@code lookup_feature}: the values of a map under one or several keys. Misses are skipped. */
final class LookupFeature implements Kernel {
  private static final Delimiter COMMA = Delimiter.exactly(",");

  private enum Emit {
    VALUE,
    KEY_AND_VALUE,
    WEIGHTED_KEY,
    VECTOR
  }

  private final Emit emit;
  private final int dimension;
  private final KeyIndex search = new KeyIndex();

  private LookupFeature(Emit emit, int dimension) {
    this.emit = emit;
    this.dimension = dimension;
  }

  static Definition define(SpecReader spec) {
    LookupMode found = LookupMode.read(spec);
    ValueType type = found.valueType(spec);
    int dimension = spec.dimension(1);
    Combiner combiner = readCombiner(spec, found);
    Emit emit;
    Output output;
    if (found == LookupMode.WEIGHTS) {
      emit = Emit.WEIGHTED_KEY;
      output = new Output(type, dimension, Shape.WEIGHTED);
    } else if (combiner == null) {
      emit =
          spec.flag("need_key", false) && type == ValueType.STRING
              ? Emit.KEY_AND_VALUE
              : Emit.VALUE;
      output = new Output(type, dimension, Shape.LIST);
    } else {
      emit = dimension > 1 ? Emit.VECTOR : Emit.VALUE;
      output = new Output(type, dimension, Shape.VECTOR).combinedBy(combiner);
    }
    if (emit == Emit.VECTOR) {
      spec.assume(Choice.VECTOR_LOOKUP);
    }
    if (spec.flag("need_key", false) && type != ValueType.STRING) {
      spec.ignore("need_key", "a number cannot carry its key");
    }
    return new Definition(
        asList(
            new Input(
                    spec.input("map"),
                    InputForm.ENTRIES,
                    Delimiter.separator(spec.string(DialectKeys.ENTRY_SEPARATOR, "")))
                .accepting(Input.Accepts.MAP_OR_TEXT),
            Input.of(spec, "key", InputForm.TEXTS)),
        () -> new LookupFeature(emit, dimension),
        (found == LookupMode.NUMBERS ? output.takenFromInput().normalized() : output)
            .prefixed(spec, false));
  }

  private static @Nullable Combiner readCombiner(SpecReader spec, LookupMode found) {
    Combiner combiner = Combiner.read(spec);
    // Sum and mean may be meant for the model, which combines the embeddings of the hits.
    if (found != LookupMode.NUMBERS
        && EnumSet.of(Combiner.MIN, Combiner.MAX, Combiner.COUNT).contains(combiner)) {
      spec.ignore("combiner", "a discrete or weighted lookup gives all its hits");
    }
    return found == LookupMode.NUMBERS ? combiner : null;
  }

  @Override
  public void apply(Batch batch, Column result) {
    Column map = batch.input(0);
    Column keys = batch.input(1);
    Values mapValues = map.paired();
    boolean text = mapValues.type() == ValueType.STRING;
    prepare(result, keys.values(), mapValues);
    search.reset(map);
    for (int row = 0; row < batch.rows(); row++) {
      int hits = 0;
      for (int key = keys.start(row); key < keys.end(row); key++) {
        int found = search.lastIndexOf(row, keys.values(), key);
        if (found >= 0 && !(text && mapValues.length(found) == 0)) {
          hits++;
          write(keys.values(), key, mapValues, found, result);
        }
      }
      batch.countLookups(row, keys.count(row), hits);
      result.endRow();
    }
  }

  private void prepare(Column result, Values keys, Values mapValues) {
    if (emit == Emit.WEIGHTED_KEY) {
      result.values().resetToBorrow(keys);
      result.withMapValues(mapValues.type()).resetToBorrow(mapValues);
    } else if (emit == Emit.VALUE
        || (emit == Emit.VECTOR && mapValues.type() == ValueType.STRING)) {
      result.values().resetToBorrow(mapValues);
    }
  }

  private void write(Values keys, int key, Values mapValues, int found, Column result) {
    Values values = result.values();
    if (emit == Emit.VALUE) {
      values.add(mapValues, found);
    } else if (emit == Emit.KEY_AND_VALUE) {
      values.append(keys, key);
      values.append('_');
      NumberText.append(mapValues, found, values);
      values.endText();
    } else if (emit == Emit.WEIGHTED_KEY) {
      values.add(keys, key);
      result.paired().add(mapValues, found);
    } else {
      writeVector(mapValues, found, values);
    }
  }

  /** Writes exactly {@code dimension} texts: a long vector is cut, and a short one padded. */
  private void writeVector(Values mapValues, int found, Values values) {
    int end = values.size() + dimension;
    if (mapValues.type() == ValueType.STRING) {
      COMMA.split(mapValues, found, dimension, values);
    } else {
      NumberText.append(mapValues, found, values);
      values.endText();
    }
    while (values.size() < end) {
      values.addText(values.bytes(), 0, 0);
    }
  }
}
