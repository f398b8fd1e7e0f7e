package io.featuregen.core.exec;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ListOffsets;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.ResolvedInput;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The batch as one feature's kernel and post-processing see it. An element is a row, or a step if
 * the feature is a sequence. This class records which elements are rejected, masked or dropped.
 */
final class KernelBatch implements EngineBatch {
  private final Feature feature;
  private final RowRange range;
  private final boolean stepped;

  final ColumnBuffer[] inputs;
  final ListOffsets steps = new ListOffsets();

  /** The elements that get the default, whatever the kernel makes of them. */
  final BitSet masked = new BitSet();

  final BitSet dropped = new BitSet();

  /** The first bad value of each row. */
  final Map<Integer, BadValue> badValues = new HashMap<>();

  final ElementCounts misses = new ElementCounts();

  // The columns that count each element's lookups and hits; null if the kernel looks nothing up.
  @Nullable ColumnBuffer keys;
  @Nullable ColumnBuffer hits;
  private int entries;

  KernelBatch(Feature feature, RowRange range) {
    this.feature = feature;
    this.range = range;
    this.stepped = feature.sequence() != null;
    this.inputs = new ColumnBuffer[feature.inputs().size()];
  }

  /**
   * Starts a new batch of {@code newEntries} rows, which are the entries of the feature's encoding.
   */
  void reset(int newEntries) {
    entries = newEntries;
    steps.reset();
    masked.clear();
    dropped.clear();

    badValues.clear();
    keys = null;
    hits = null;
    misses.reset();
  }

  @Override
  public int rows() {
    return firstElement(entries);
  }

  int firstElement(int entry) {
    return stepped ? steps.start(entry) : entry;
  }

  @Override
  public ColumnBuffer input(int index) {
    return inputs[index];
  }

  @Override
  public void reject(int element, String value, String reason) {
    if (!masked.get(element)) {
      masked.set(element);
      note(rowOf(element), feature.inputs(), new RejectedValue(element, value, reason));
    }
  }

  /** Records a bad value. The caller masks the elements that it spoils. */
  void note(int row, List<ResolvedInput> origins, RejectedValue error) {
    if (!badValues.containsKey(row)) {
      String origin =
          origins.isEmpty()
              ? "its result"
              : origins.stream().map(ResolvedInput::describe).distinct().collect(joining(" or "));
      badValues.put(row, new BadValue(row, feature.name(), origin, error));
    }
  }

  @Override
  public long position(int element) {
    int row = rowOf(element);
    return StdHash.mix(range.firstPosition + row) + (stepped ? element - steps.start(row) : 0);
  }

  @Override
  public void dropStep(int element) {
    if (stepped && !masked.get(element)) {
      dropped.set(element);
    }
  }

  @Override
  public void countLookups(ColumnBuffer newKeys, ColumnBuffer newHits) {
    keys = newKeys;
    hits = newHits;
  }

  @Override
  public void countMiss(int element) {
    misses.add(element, 1);
  }

  private int rowOf(int element) {
    return stepped ? steps.rowOf(element) : element;
  }
}
