package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.joining;

import io.featuregen.spark.option.PartitionSpec;

/** Keeps users' text from becoming SQL, in Spark and MaxCompute alike. */
public final class SqlText {
  private SqlText() {}

  public static String identifier(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  /**
   * Returns the clause {@code PARTITION (k='v')}, or an empty string for the empty partition. The
   * characters that a partition may have need no escapes.
   */
  public static String partitionClause(PartitionSpec partition) {
    return partition.isEmpty()
        ? ""
        : partition.asMap().entrySet().stream()
            .map(pair -> identifier(pair.getKey()) + "='" + pair.getValue() + "'")
            .collect(joining(",", " PARTITION (", ")"));
  }
}
