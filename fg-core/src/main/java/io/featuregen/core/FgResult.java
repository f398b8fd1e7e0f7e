package io.featuregen.core;

import static java.util.Collections.emptyList;
import static java.util.Collections.unmodifiableList;
import static java.util.Collections.unmodifiableMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.plain.FeatureRows;
import io.featuregen.core.plain.RequestRunner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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

  /** A value that a feature could not use, so that the feature gave its default instead. */
  public static final class BadValue {
    private final int row;
    private final String feature;
    private final String message;

    private BadValue(int row, String feature, String message) {
      this.row = row;
      this.feature = feature;
      this.message = message;
    }

    /** The row of the request, counting from 0. */
    public int row() {
      return row;
    }

    public String feature() {
      return feature;
    }

    /** A sentence that names the feature, the column and the value. */
    public String message() {
      return message;
    }

    @Override
    public String toString() {
      return "Row " + row + ": " + message;
    }
  }

  private final Status status;
  private final RequestRunner.@Nullable Response response;

  /**
   * The cached result of {@link #lists()}. It is built on first use, because boxing every value
   * takes time.
   */
  private volatile @Nullable Map<String, List<@Nullable Object>> lists;

  FgResult(RequestRunner.Response response) {
    this.status = new Status(null);
    this.response = response;
  }

  FgResult(FgException failure) {
    this.status = new Status(failure);
    this.response = null;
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
    Map<String, List<@Nullable Object>> known = lists;
    if (known == null) {
      known = unmodifiableMap(byFeature(rows -> unmodifiableList(rows.toList())));
      lists = known;
    }
    return known;
  }

  /**
   * Each feature as a tensor, in config order. This is the form for TorchEasyRec.
   *
   * @throws FgException if the status is not ok
   */
  public Map<String, FgTensor> tensors() {
    return byFeature(FgTensor::new);
  }

  /**
   * The values that were defaulted under {@link FgOptions.OnBadValue#DEFAULT}, in the order of
   * their rows. There is at most one for each row and feature, and none if the status is not ok.
   */
  public List<BadValue> badValues() {
    return response == null
        ? emptyList()
        : response.badValues.stream()
            .map(bad -> new BadValue(bad.row(), bad.feature(), bad.message()))
            .collect(toList());
  }

  /** A line for each input whose type had to be guessed, where the guess can change a value. */
  public List<String> warnings() {
    return response == null ? emptyList() : unmodifiableList(response.warnings);
  }

  /** One line for each row, like pyfg's {@code to_debug_str_v2}. Floats show six digits. */
  public List<String> toDebugStrings() {
    return toDebugStrings(" | ");
  }

  /**
   * Returns one line for each row, with {@code separator} between the features, like pyfg's {@code
   * to_debug_str}.
   */
  public List<String> toDebugStrings(String separator) {
    return DebugText.lines(
        lists(), lists().values().stream().mapToInt(List::size).max().orElse(0), separator);
  }

  private <T> Map<String, T> byFeature(Function<FeatureRows, T> form) {
    if (response == null) {
      throw requireNonNull(status.failure);
    }
    Map<String, T> features = new LinkedHashMap<>();
    response.features.forEach(rows -> features.put(rows.feature().name(), form.apply(rows)));
    return features;
  }
}
