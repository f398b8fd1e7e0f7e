package io.featuregen.spark.connector;

import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.task.InputBatch;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.HashMap;
import org.apache.spark.sql.types.StructType;

/**
 * Keeps the rows of a batch that belong to a partition, judged by the columns that are keys of the
 * partition.
 */
public final class PartitionFilter implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The test for the cells of each column that is a partition key, by column index. */
  private final HashMap<Integer, PartitionTypes.Selector> required = new HashMap<>();

  public PartitionFilter(PartitionSpec partition, StructType columns, ZoneId zone) {
    for (int i = 0; i < columns.size(); i++) {
      String value = partition.valueOf(columns.fields()[i].name());
      if (value != null) {
        required.put(i, PartitionTypes.selector(value, columns.fields()[i], zone));
      }
    }
  }

  public InputBatch apply(InputBatch batch) {
    return required.isEmpty()
        ? batch
        : batch.filter(
            row ->
                required.entrySet().stream()
                    .allMatch(
                        pair -> pair.getValue().selects(batch.column(pair.getKey()).get(row))));
  }
}
