package io.featuregen.spark.exec;

import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Marks a column that a source has but cannot read. Such a column is an error only for a job that
 * needs it.
 */
public final class UnreadableColumn {
  private static final String REASON = "featuregen.unreadable";

  private UnreadableColumn() {}

  /**
   * Returns a field that is marked as unreadable. {@code reason} is one or more sentences that
   * follow the column's name in the error.
   */
  public static StructField of(String name, String reason) {
    return new StructField(
        name, DataTypes.NullType, true, new MetadataBuilder().putString(REASON, reason).build());
  }

  public static Optional<String> reason(StructField field) {
    return field.metadata().contains(REASON)
        ? Optional.of(field.metadata().getString(REASON))
        : Optional.empty();
  }

  /** Returns an error message for each unreadable column of a schema. */
  public static List<String> problems(StructType columns) {
    List<String> problems = new ArrayList<>();
    for (StructField field : columns.fields()) {
      reason(field)
          .ifPresent(
              reason -> problems.add("Column " + Messages.quote(field.name()) + " " + reason));
    }
    return problems;
  }
}
