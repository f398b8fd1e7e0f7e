package io.featuregen.spark.io;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.ConfigLocation;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.job.Marks;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** An opened source. */
public final class Samples {
  private final Dataset<Row> data;
  private final List<String> identities;
  private final RejectFormat rejectFormat;
  private final List<String> partitionKeys = new ArrayList<>();

  /** {@code identities} are the qualified paths or table names that must not be written to. */
  Samples(Dataset<Row> data, List<String> identities, RejectFormat rejectFormat) {
    this.data = data;
    this.identities = identities;
    this.rejectFormat = rejectFormat;
  }

  /** A table, which knows its partition columns. */
  public static Samples ofTable(
      Dataset<Row> data, List<String> identities, List<String> partitionKeys) {
    Samples samples = new Samples(data, identities, RejectFormat.parquet());
    samples.partitionKeys.addAll(partitionKeys);
    return samples;
  }

  public List<String> partitionKeys() {
    return partitionKeys;
  }

  public Dataset<Row> data() {
    return data;
  }

  public RejectFormat rejectFormat() {
    return rejectFormat;
  }

  /** Refuses a table that is this input. */
  public void refuseAsTarget(String table) {
    if (identities.stream().anyMatch(table::equalsIgnoreCase)) {
      throw new FgException("Cannot write to " + table + ": it is the input.");
    }
  }

  /** Refuses a folder that is, holds or lies in this input. */
  public void refuseAsTarget(Path folder) {
    for (String identity : identities) {
      if (ConfigLocation.hasScheme(identity)) {
        Path input = new Path(identity);
        if (Storage.contains(folder, input) || Storage.contains(input, folder)) {
          String relation = Storage.contains(folder, input) ? "is or holds" : "lies in";
          throw new FgException(
              "Cannot write to "
                  + Storage.show(folder)
                  + ": it "
                  + relation
                  + " the input, "
                  + Storage.show(input)
                  + ".");
        }
      }
    }
  }

  /** The rows of a partition, by those of its keys that are columns. */
  public static Dataset<Row> filter(Dataset<Row> data, PartitionValues partition) {
    Dataset<Row> rows = data;
    for (String column : data.columns()) {
      String value = partition.valueOf(column);
      if (value != null) {
        Column matches = Frames.column(column).equalTo(value);
        boolean marked = asList(data.columns()).contains(Marks.MALFORMED);
        rows =
            rows.where(marked ? matches.or(Frames.column(Marks.MALFORMED).isNotNull()) : matches);
      }
    }
    return rows;
  }
}
