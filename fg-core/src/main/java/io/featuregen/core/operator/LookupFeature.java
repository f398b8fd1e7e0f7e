package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.DialectKeys;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Combiner;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.DelimiterScan;
import io.featuregen.core.text.NumberText;
import java.util.Arrays;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/** {@code lookup_feature}: the values of a map under one or several keys. Misses are skipped. */
final class LookupFeature implements EngineKernel {
  private static final Delimiter COMMA = Delimiter.exactly(",");

  private enum Emit {
    VALUE,
    KEY_AND_VALUE,
    WEIGHTED_KEY,
    VECTOR
  }

  private final Emit emit;
  private final int dimension;
  private final EntrySearch search;
  private final DelimiterScan commas = new DelimiterScan(COMMA);

  // The hits of a batch: the key and the value of each, and where each row's hits start.
  private int[] hitKeys = {};
  private int[] hitValues = {};
  private int[] offsets = {};

  /** The rows of {@link #offsets}, as a column without values of its own. */
  private final ColumnBuffer hitRows = new ColumnBuffer();

  private LookupFeature(Input map, Emit emit, int dimension) {
    this.search = new EntrySearch(map);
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
      spec.assume(Assumption.VECTOR_LOOKUP);
    }
    if (spec.flag("need_key", false) && type != ValueType.STRING) {
      spec.ignore("need_key", "a number cannot carry its key");
    }
    Input map =
        new Input(
                spec.input("map"),
                InputForm.ENTRIES,
                Delimiter.separator(spec.string(DialectKeys.ENTRY_SEPARATOR, "")))
            .accepting(Input.Accepts.MAP_OR_TEXT);
    return new Definition(
        asList(map, Input.of(spec, "key", InputForm.TEXTS)),
        () -> new LookupFeature(map, emit, dimension),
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
  public void apply(EngineBatch batch, ColumnBuffer result) {
    ValueBuffer keys = batch.input(1).values();
    ValueBuffer mapValues = search.reset(batch.input(0), batch.input(1), batch);
    int hits = findHits(batch, mapValues);
    prepare(result, keys, mapValues);
    if (emit == Emit.VALUE) {
      result.values().addAll(mapValues, hitValues, 0, hits);
      result.viewOfRowsIn(hitRows);
      return;
    }
    for (int row = 0; row < batch.rows(); row++) {
      for (int hit = offsets[row]; hit < offsets[row + 1]; hit++) {
        write(keys, hitKeys[hit], mapValues, hitValues[hit], result);
      }
      result.endRow();
    }
  }

  /**
   * Looks up every key of the batch, records the hits, and returns the number of hits. A map entry
   * whose value is empty text counts as a miss.
   */
  private int findHits(EngineBatch batch, ValueBuffer mapValues) {
    ColumnBuffer keys = batch.input(1);
    boolean text = mapValues.type() == ValueType.STRING;
    int rows = batch.rows();
    offsets = offsets.length <= rows ? new int[2 * rows + 1] : offsets;
    int hits = 0;
    for (int row = 0; row < rows; row++) {
      if (hitKeys.length - hits < keys.count(row)) {
        growHits(hits + keys.count(row));
      }
      for (int key = keys.start(row), end = keys.end(row); key < end; key++) {
        int found = search.find(row, keys.values(), key);
        // The next key overwrites a miss, which spares a branch that would be mispredicted.
        hitKeys[hits] = key;
        hitValues[hits] = found;
        hits += text && found >= 0 && mapValues.length(found) == 0 ? 0 : ~found >>> 31;
      }
      offsets[row + 1] = hits;
    }
    hitRows.reset(ValueType.STRING);
    hitRows.addRows(offsets, rows);
    batch.countLookups(keys, hitRows);
    return hits;
  }

  private void growHits(int needed) {
    if (needed > BufferFullException.MAX_VALUES) {
      throw new BufferFullException();
    }
    hitKeys = Arrays.copyOf(hitKeys, needed + needed / 2);
    hitValues = Arrays.copyOf(hitValues, hitKeys.length);
  }

  private void prepare(ColumnBuffer result, ValueBuffer keys, ValueBuffer mapValues) {
    if (emit == Emit.WEIGHTED_KEY) {
      result.values().resetToBorrow(keys);
      result.withMapValues(mapValues.type()).resetToBorrow(mapValues);
    } else if (emit == Emit.VALUE) {
      result.values().resetToBorrow(mapValues);
    } else if (emit == Emit.VECTOR && mapValues.type() == ValueType.STRING) {
      result.values().resetToBorrow(mapValues);
      commas.scan(mapValues);
    }
  }

  private void write(
      ValueBuffer keys, int key, ValueBuffer mapValues, int found, ColumnBuffer result) {
    ValueBuffer values = result.values();
    if (emit == Emit.KEY_AND_VALUE) {
      values.append(keys, key);
      values.append('_');
      NumberText.append(mapValues, found, values);
      values.endText();
    } else if (emit == Emit.WEIGHTED_KEY) {
      values.add(keys, key);
      result.mapValues().add(mapValues, found);
    } else {
      writeVector(mapValues, found, values);
    }
  }

  /** Writes exactly {@code dimension} texts: a long vector is cut, and a short one padded. */
  private void writeVector(ValueBuffer mapValues, int found, ValueBuffer values) {
    int end = values.size() + dimension;
    if (mapValues.type() == ValueType.STRING) {
      commas.split(found, /* keepEmpty= */ false, end, values);
    } else {
      NumberText.append(mapValues, found, values);
      values.endText();
    }
    while (values.size() < end) {
      values.addText(values.bytes(), 0, 0);
    }
  }
}
