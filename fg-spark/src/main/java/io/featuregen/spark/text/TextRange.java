package io.featuregen.spark.text;

import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;

/** A range of a text file that one task reads. */
interface TextRange extends Serializable {
  TextFile file();

  /** The rows of the range, from lines that stand before its first. */
  Iterator<InternalRow> rows(Lines lines, RowBuilder builder) throws IOException;
}
