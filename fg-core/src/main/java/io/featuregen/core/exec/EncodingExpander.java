package io.featuregen.core.exec;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;

/** Repeats the entries of an encoded input by reference, for a feature that cannot work on them. */
final class EncodingExpander {
  private final PreparedColumn source;
  private final boolean perStep;
  private final PreparedColumn decoded;

  EncodingExpander(PreparedColumn source, boolean perStep) {
    this.source = source;
    this.perStep = perStep;
    this.decoded = source.detached();
  }

  /**
   * The input with a row for each entry of {@code target}. Only a constant is decoded to one that
   * is not flat.
   */
  PreparedColumn decode(Encoding target) {
    Encoding encoding = source.encoding();
    if (encoding.equals(target) || encoding.isFlat()) {
      return source;
    }

    decoded.steps.reset();
    decoded.truncated.clear();
    decoded.errors.clear();
    int[] ids = encoding.ids();
    boolean constant = encoding.entries() == 1;
    if (!perStep && source.errors.isEmpty()) {
      if (constant) {
        decoded.column.viewOfRepeated(source.column, target.entries());
      } else {
        decoded.column.viewOf(source.column, ids, target.entries());
      }
      return decoded;
    }
    decoded.column.resetToView(source.column);
    Map<Integer, List<RejectedValue>> errors = errorsByEntry();
    for (int row = 0; row < target.entries(); row++) {
      int entry = constant ? 0 : ids[row];
      if (!errors.isEmpty()) {
        addErrors(errors.getOrDefault(entry, emptyList()), entry);
      }
      if (perStep) {
        addSteps(entry, row);
      } else {
        decoded.column.addRow(source.column.start(entry), source.column.end(entry));
      }
    }
    return decoded;
  }

  private void addSteps(int entry, int row) {
    for (int step = source.steps.start(entry); step < source.steps.end(entry); step++) {
      decoded.column.addRow(source.column.start(step), source.column.end(step));
    }
    decoded.steps.endRow(decoded.column.rows());
    decoded.truncated.set(row, source.truncated.get(entry));
  }

  private void addErrors(List<RejectedValue> errors, int entry) {
    int shift = decoded.column.rows() - (perStep ? source.steps.start(entry) : entry);
    errors.forEach(error -> decoded.reject(error.element + shift, error.value, error.reason));
  }

  private Map<Integer, List<RejectedValue>> errorsByEntry() {
    return source.errors.isEmpty()
        ? emptyMap()
        : source.errors.stream()
            .collect(
                groupingBy(error -> perStep ? source.steps.rowOf(error.element) : error.element));
  }
}
