package io.featuregen.core;

import static java.util.Collections.emptyList;
import static java.util.Collections.unmodifiableList;
import static java.util.Collections.unmodifiableMap;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.error.FgException;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.plan.Feature;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The outcome of {@link FgHandler#process}: a status and, if that is ok, the features. */
public final class FgResult {
  /** Whether processing succeeded, and if not, why. */
  public static final class Status {
    private final @Nullable FgException failure;

    private Status(@Nullable FgException failure) {
      this.failure = failure;
    }

    public boolean ok() {
      return failure == null;
    }

    /** What went wrong; empty if nothing did. */
    public String message() {
      return failure == null ? "" : String.valueOf(failure.getMessage());
    }

    @Override
    public String toString() {
      return ok() ? "ok" : message();
    }
  }

  private final Status status;
  private final List<Feature> features;
  private final Map<String, List<@Nullable Object>> lists;
  private final int rows;

  private FgResult(
      Status status, List<Feature> features, Map<String, List<@Nullable Object>> lists, int rows) {
    this.status = status;
    this.features = features;
    this.lists = lists;
    this.rows = rows;
  }

  static FgResult of(List<Feature> features, Map<String, List<@Nullable Object>> lists, int rows) {
    lists.replaceAll((name, list) -> unmodifiableList(list));
    return new FgResult(new Status(null), features, unmodifiableMap(lists), rows);
  }

  static FgResult failed(FgException failure) {
    return new FgResult(new Status(failure), emptyList(), Collections.emptyMap(), 0);
  }

  public Status status() {
    return status;
  }

  /**
   * For each feature, in config order, one entry a row in the type of {@link
   * FgHandler#tableSchema}: a boxed value or null, a list, or a map. This is the form for EasyRec.
   *
   * @throws FgException if the status is not ok
   */
  public Map<String, List<@Nullable Object>> lists() {
    if (status.failure != null) {
      throw status.failure;
    }
    return lists;
  }

  /**
   * Each feature as a tensor, in config order. This is the form for TorchEasyRec.
   *
   * @throws FgException if the status is not ok
   */
  public Map<String, FgTensor> tensors() {
    Map<String, List<@Nullable Object>> values = lists();
    Map<String, FgTensor> tensors = new LinkedHashMap<>();
    features.forEach(
        feature ->
            tensors.put(
                feature.name(), new FgTensor(feature, requireNonNull(values.get(feature.name())))));
    return tensors;
  }

  /** One line for each row, like pyfg's {@code to_debug_str_v2}. Floats show six digits. */
  public List<String> toDebugStrings() {
    return toDebugStrings(" | ");
  }

  /** The same with another separator between features, like pyfg's {@code to_debug_str}. */
  public List<String> toDebugStrings(String separator) {
    return DebugText.lines(lists(), rows, separator);
  }
}
