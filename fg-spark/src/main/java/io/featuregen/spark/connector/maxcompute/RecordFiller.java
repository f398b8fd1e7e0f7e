package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.emptyList;

import com.aliyun.odps.Column;
import com.aliyun.odps.data.ArrayRecord;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.PlainValues;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** Puts the rows of a job into records of a table. */
final class RecordFiller implements Serializable {
  private static final long serialVersionUID = 1L;

  private final StructType schema;
  private final int[] sources;

  /** {@code sources} has, for each column of the table, its index in a row. */
  RecordFiller(StructType schema, int[] sources) {
    this.schema = schema;
    this.sources = sources;
  }

  int columns() {
    return schema.size();
  }

  /** Throws if the table cannot hold a value. */
  void fill(ArrayRecord record, InternalRow row) {
    Column[] columns = record.getColumns();
    for (int i = 0; i < sources.length; i++) {
      DataType type = schema.fields()[sources[i]].dataType();
      try {
        OrderedRecord.set(
            record, i, OdpsValues.toOdps(row, sources[i], type, columns[i].getTypeInfo()));
      } catch (IllegalArgumentException e) {
        throw new FgException(
            "column "
                + Messages.quote(columns[i].getName())
                + " cannot hold "
                + Messages.quote(DebugText.of(PlainValues.of(row, sources[i], type)))
                + ": "
                + e.getMessage());
      }
    }
  }

  /** Finds any value that a new table of these very columns could not hold. */
  void check(Iterator<InternalRow> rows, TableName name) {
    ArrayRecord record =
        new ArrayRecord(new TableDefinition(name, schema, emptyList(), 0).columns());
    try {
      rows.forEachRemaining(row -> fill(record, row));
    } catch (FgException e) {
      throw new FgException("Cannot upload to " + name + ": " + e.getMessage(), e);
    }
  }
}
