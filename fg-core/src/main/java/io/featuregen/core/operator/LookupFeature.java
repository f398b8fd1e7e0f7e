package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.stage.Combiner;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.NumberText;
import io.featuregen.core.text.RowSearch;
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
  private final RowSearch search = new RowSearch();

  private LookupFeature(Emit emit, int dimension) {
    this.emit = emit;
    this.dimension = dimension;
  }

  static Definition define(Entry entry) {
    Found found = Found.read(entry);
    ValueType type = found.valueType(entry);
    int dimension = entry.dimension(1);
    Combiner combiner = readCombiner(entry, found);
    Emit emit;
    Output output;
    if (found == Found.WEIGHTS) {
      emit = Emit.WEIGHTED_KEY;
      output = new Output(type, dimension, Shape.WEIGHTED);
    } else if (combiner == null) {
      emit =
          entry.flag("need_key", false) && type == ValueType.STRING
              ? Emit.KEY_AND_VALUE
              : Emit.VALUE;
      output = new Output(type, dimension, Shape.LIST);
    } else {
      emit = dimension > 1 ? Emit.VECTOR : Emit.VALUE;
      output = new Output(type, dimension, Shape.VECTOR).combinedBy(combiner);
    }
    if (emit == Emit.VECTOR) {
      entry.assume(Choice.VECTOR_LOOKUP);
    }
    if (entry.flag("need_key", false) && type != ValueType.STRING) {
      entry.ignore("need_key", "a number cannot carry its key");
    }
    return new Definition(
        asList(
            new Input(entry.input("map"), InputForm.ENTRIES, Delimiter.STANDARD),
            Input.of(entry, "key", InputForm.TEXTS)),
        () -> new LookupFeature(emit, dimension),
        (found == Found.NUMBERS ? output.takenFromInput().normalized() : output)
            .prefixed(entry, false));
  }

  private static @Nullable Combiner readCombiner(Entry entry, Found found) {
    Combiner combiner = Combiner.read(entry);
    // Sum and mean may be meant for the model, which combines the embeddings of the hits.
    if (found != Found.NUMBERS
        && EnumSet.of(Combiner.MIN, Combiner.MAX, Combiner.COUNT).contains(combiner)) {
      entry.ignore("combiner", "a discrete or weighted lookup gives all its hits");
    }
    return found == Found.NUMBERS ? combiner : null;
  }

  @Override
  public void apply(Batch batch, Column result) {
    Column map = batch.input(0);
    Column keys = batch.input(1);
    Values paired = map.paired();
    boolean text = paired.type() == ValueType.STRING;
    prepare(result, keys.values(), paired);
    search.reset(map);
    int tried = 0;
    int hits = 0;
    for (int row = 0; row < batch.rows(); row++) {
      for (int key = keys.start(row); key < keys.end(row); key++) {
        int found = search.lastIndexOf(row, keys.values(), key);
        if (found >= 0 && !(text && paired.length(found) == 0)) {
          hits++;
          write(keys.values(), key, paired, found, result);
        }
      }
      tried += keys.count(row);
      result.endRow();
    }
    batch.countLookups(tried, hits);
  }

  private void prepare(Column result, Values keys, Values paired) {
    if (emit == Emit.WEIGHTED_KEY) {
      result.values().resetToBorrow(keys);
      result.pairWith(paired.type()).resetToBorrow(paired);
    } else if (emit == Emit.VALUE || (emit == Emit.VECTOR && paired.type() == ValueType.STRING)) {
      result.values().resetToBorrow(paired);
    }
  }

  private void write(Values keys, int key, Values paired, int found, Column result) {
    Values values = result.values();
    if (emit == Emit.VALUE) {
      values.add(paired, found);
    } else if (emit == Emit.KEY_AND_VALUE) {
      values.append(keys, key);
      values.append('_');
      NumberText.append(paired, found, values);
      values.endText();
    } else if (emit == Emit.WEIGHTED_KEY) {
      values.add(keys, key);
      result.paired().add(paired, found);
    } else {
      writeVector(paired, found, values);
    }
  }

  /** Writes exactly {@code dimension} texts: a long vector is cut, and a short one padded. */
  private void writeVector(Values paired, int found, Values values) {
    int end = values.size() + dimension;
    if (paired.type() == ValueType.STRING) {
      COMMA.split(paired, found, dimension, values);
    } else {
      NumberText.append(paired, found, values);
      values.endText();
    }
    while (values.size() < end) {
      values.addText(values.bytes(), 0, 0);
    }
  }
}
