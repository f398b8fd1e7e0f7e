package io.featuregen.core.exec;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.stage.Bin;
import io.featuregen.core.stage.DefaultValue;
import io.featuregen.core.stage.Fill;
import io.featuregen.core.stage.PostProcessing;
import io.featuregen.core.stage.SourceType;
import io.featuregen.core.stage.Stage;
import io.featuregen.core.stats.FeatureStats;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Computes one feature on one thread: it reads the inputs, runs the kernel and applies the
 * post-processing. If all inputs share an encoding, the kernel runs on that encoding's entries, and
 * not again until they change.
 */
final class FeatureEvaluator {
  private static final long NEVER = -1;

  private final Feature feature;
  private final RowRange range;
  private final PreparedColumn[] sources;
  private final EncodingExpander[] expanders;
  private final List<Map<Integer, RejectedValue>> unfitCells;

  /** The {@link #sources}, expanded to one row for each entry that is computed. */
  private final PreparedColumn[] inputs;

  private final KernelBatch batch;
  private final @Nullable SequenceUnnester unnester;
  private final EngineKernel kernel;
  private final Stage[] stages;
  private final @Nullable Bin bin;
  private final DefaultValue defaultValue;
  private final Stage fill;
  private final ColumnBuffer computed = new ColumnBuffer();
  private final ColumnBuffer unmasked = new ColumnBuffer();
  private final EncodedVector result;
  private final FeatureCounter counter;
  private final boolean dependsOnPosition;
  private long evaluatedVersions = NEVER;

  FeatureEvaluator(
      Feature feature,
      SourceType input,
      ColumnPreparer preparer,
      RowRange range,
      List<Stage> checks) {
    this.feature = feature;
    this.range = range;
    sources =
        feature.inputs().stream()
            .map(source -> preparer.of(feature, source))
            .toArray(PreparedColumn[]::new);
    expanders = new EncodingExpander[sources.length];
    Arrays.setAll(
        expanders, i -> new EncodingExpander(sources[i], feature.inputs().get(i).isPerStep()));
    inputs = sources.clone();
    unfitCells = feature.inputs().stream().map(preparer::unfitCells).collect(toList());
    batch = new KernelBatch(feature, range);
    unnester = feature.sequence() == null ? null : new SequenceUnnester(feature, inputs, batch);
    kernel = feature.definition().newKernel();
    PostProcessing postProcessing = feature.postProcessing();
    stages =
        Stream.concat(postProcessing.newStages(input).stream(), checks.stream())
            .toArray(Stage[]::new);
    bin = postProcessing.binner() == null ? null : new Bin(postProcessing.binner());
    defaultValue = postProcessing.defaultValue(input);
    fill = new Fill(defaultValue.row());
    result = new EncodedVector(new ValueVector(feature.type()));
    counter =
        new FeatureCounter(
            postProcessing.binner(),
            defaultValue,
            batch,
            result,
            unnester == null ? new BitSet() : unnester.truncated());
    dependsOnPosition = feature.assumptions().contains(Assumption.RANDOM);
  }

  String name() {
    return feature.name();
  }

  EncodedVector result() {
    return result;
  }

  /** Brings the result up to date, and adds the bad values of the rows to a list. */
  void run(List<BadValue> badValues) {
    try {
      for (PreparedColumn source : sources) {
        source.refresh();
      }
      evaluateIfChanged(sharedEncoding());
    } catch (BufferFullException e) {
      if (range.rows > 1) {
        range.dictionaryOverflowed |=
            Arrays.stream(sources).anyMatch(source -> source.encoding().outlivesBatch());
        throw e;
      }
      abandon(String.valueOf(e.getMessage()));
    }
    range.dictionaryBytes += result.encoding().outlivesBatch() ? result.entryBytes() : 0;
    range.charge(result.bytes(0, range.rows));
    if (!batch.badValues.isEmpty()) {
      addBadRows(badValues);
    }
  }

  /** Adds the last batch to the feature's counts. */
  void record(FeatureStats stats) {
    counter.record(stats, range);
  }

  private Encoding sharedEncoding() {
    Encoding shared = range.constant;
    for (PreparedColumn source : sources) {
      if (shared.equals(range.constant)) {
        shared = source.encoding();
      } else if (!source.encoding().equals(shared) && !source.encoding().equals(range.constant)) {
        return range.flat;
      }
    }
    return dependsOnPosition || shared.isFlat() || !range.allowsEncodings() ? range.flat : shared;
  }

  private void evaluateIfChanged(Encoding encoding) {
    long versions = 0;
    for (PreparedColumn source : sources) {
      versions += source.version();
    }
    if (encoding.isFlat() || versions != evaluatedVersions) {
      evaluatedVersions = NEVER;
      readInputs(encoding);
      rejectUnfitCells(encoding.entries());
      computed.reset(ValueType.STRING);
      kernel.apply(batch, computed);
      finish(computed, encoding);
      range.checkSingleRow(result.entries().column());
      evaluatedVersions = encoding.isFlat() ? NEVER : versions;
    }
  }

  private void readInputs(Encoding encoding) {
    batch.reset(encoding.entries());
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = expanders[i].decode(encoding);
    }
    if (unnester != null) {
      unnester.unnest(encoding.entries());
      return;
    }
    for (int i = 0; i < inputs.length; i++) {
      batch.inputs[i] = inputs[i].column;
      for (int index = 0; index < inputs[i].errors.size(); index++) {
        RejectedValue error = inputs[i].errors.get(index);
        batch.masked.set(error.element);
        batch.note(error.element, feature.inputs().subList(i, i + 1), error);
      }
    }
  }

  /**
   * Masks and reports the rows whose input cells do not fit their column's type. A column with
   * unfit cells is either constant or flat, and a flat column makes the feature flat too.
   */
  private void rejectUnfitCells(int entries) {
    for (int i = 0; i < sources.length; i++) {
      Map<Integer, RejectedValue> cells = unfitCells.get(i);
      for (int row = 0; row < entries && !cells.isEmpty(); row++) {
        RejectedValue cell = cells.get(sources[i].encoding().isFlat() ? row : 0);
        if (cell != null) {
          batch.masked.set(batch.firstElement(row), batch.firstElement(row + 1));
          batch.badValues.remove(row);
          batch.note(row, feature.inputs().subList(i, i + 1), cell);
        }
      }
    }
  }

  private void finish(ColumnBuffer values, Encoding encoding) {
    ColumnBuffer unbinned = values;
    for (Stage stage : stages) {
      unbinned = stage.apply(unbinned, batch);
    }
    ColumnBuffer beforeDefault = withoutMasked(bin == null ? unbinned : bin.apply(unbinned, batch));
    counter.watch(unbinned, beforeDefault);
    ColumnBuffer filled = fill.apply(beforeDefault, batch);
    if (unnester == null) {
      result.entries().viewOf(filled, batch.steps);
    } else {
      unnester.nest(filled, result.entries());
    }
    result.update(encoding);
    if (defaultValue.error() != null) {
      rejectRowsWithoutValue(
          result.entries(), "calls for the default, but " + defaultValue.error());
    }
  }

  /**
   * Reports a bad value for each row that has an element without a value. {@code entries} is the
   * final result, in which an empty sequence is one empty step.
   */
  private void rejectRowsWithoutValue(ValueVector entries, String reason) {
    for (int row = 0; row < entries.rows(); row++) {
      for (int element = entries.firstElement(row); element < entries.endElement(row); element++) {
        if (entries.column().isEmpty(element)) {
          batch.note(row, feature.inputs(), new RejectedValue(element, "", reason));
        }
      }
    }
  }

  private ColumnBuffer withoutMasked(ColumnBuffer column) {

    if (batch.masked.isEmpty() || batch.masked.stream().allMatch(column::isEmpty)) {
      return column;
    }
    unmasked.resetToView(column);
    for (int element = 0; element < column.rows(); element++) {
      unmasked.addRow(
          column.start(element),
          batch.masked.get(element) ? column.start(element) : column.end(element));
    }
    return unmasked;
  }

  /** Gives up on a single row that is too large for the buffers, and reports it as a bad value. */
  private void abandon(String reason) {
    evaluatedVersions = NEVER;
    batch.reset(1);
    batch.steps.endRow(1);
    batch.reject(0, "...", "is too large: the row " + reason);
    computed.reset(ValueType.STRING);
    if (feature.type().isMap()) {
      computed.withMapValues(ValueType.STRING);
    }
    computed.endRow();
    finish(computed, range.flat);
  }

  private void addBadRows(List<BadValue> badValues) {
    int[] ids = result.ids();
    if (ids == null) {
      badValues.addAll(batch.badValues.values());
      return;
    }
    for (int row = 0; row < range.rows; row++) {
      BadValue bad = batch.badValues.get(ids[row]);
      if (bad != null) {
        badValues.add(bad.at(row));
      }
    }
  }
}
