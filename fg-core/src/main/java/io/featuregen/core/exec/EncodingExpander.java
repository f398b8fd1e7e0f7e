package io.featuregen.core.exec;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;

/**
 * Expands a constant, dictionary or run-length encoded input to one row for each row that a feature
 * computes. This is needed when the feature cannot run on the input's entries, as when its inputs
 * have different encodings. Values are shared, not copied.
 */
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
   * Returns the input with one row for each entry of {@code target}. The target is flat or the
   * input's own encoding, unless the input is a constant: a constant is repeated for each entry of
   * any encoding, such as another input's dictionary.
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
