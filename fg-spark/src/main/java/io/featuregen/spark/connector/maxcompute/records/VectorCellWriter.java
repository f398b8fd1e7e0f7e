package io.featuregen.spark.connector.maxcompute.records;

import com.aliyun.odps.type.TypeInfo;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.spark.exec.OutputBatch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a feature, or a reserve of single values, from the engine's vectors. */
final class VectorCellWriter extends CellWriter {
  private static final int NONE = -1;

  private final Function<OutputBatch, EncodedVector> source;
  private ValueVector entries = new ValueVector(VectorType.scalar(ValueType.STRING));
  private ColumnBuffer column = entries.column();
  private int @Nullable [] ids;

  // The last nested cell that was written: its entry, its bytes, and those that the checksum
  // covers.
  private int lastEntry = NONE;
  private int start;
  private int end;
  private int coveredStart;
  private int coveredEnd;

  VectorCellWriter(
      WireWriter output,
      int position,
      String name,
      TypeInfo type,
      long maxBytes,
      Function<OutputBatch, EncodedVector> source) {
    super(output, position, name, type, maxBytes);
    this.source = source;
  }

  @Override
  void moveTo(OutputBatch batch) {
    EncodedVector vector = source.apply(batch);
    entries = vector.entries();
    column = entries.column();
    ids = vector.ids();
    forget();
  }

  @Override
  void forget() {
    lastEntry = NONE;
  }

  @Override
  void write(int row) {
    int entry = ids == null ? row : ids[row];
    if (type.isNested()) {
      startCell();
      writeNested(entry);
    } else if (!column.isEmpty(entry)) {
      startCell();
      writeValue(type, column.values(), column.start(entry));
    }
  }

  private void writeNested(int entry) {
    if (entry == lastEntry) {
      output.repeat(start, end);
      output.checksums.repeat(coveredStart, coveredEnd);
      return;
    }
    lastEntry = entry;
    start = output.size();
    coveredStart = output.checksums.position();
    if (entries.type().isStepped()) {
      writeSteps(type.parts[0], entries.firstElement(entry), entries.endElement(entry));
    } else {
      writeListOrMap(type, entry);
    }
    end = output.size();
    coveredEnd = output.checksums.position();
  }

  private void writeSteps(WireType step, int from, int to) {
    output.varint((long) to - from);
    for (int element = from; element < to; element++) {
      output.nullMark(!step.isNested() && column.isEmpty(element));
      if (step.isNested()) {
        writeListOrMap(step, element);
      } else if (!column.isEmpty(element)) {
        writeValue(step, column.values(), column.start(element));
      }
    }
  }

  private void writeListOrMap(WireType nested, int element) {
    for (int part = 0; part < nested.parts.length; part++) {
      ValueBuffer values = part == 0 ? column.values() : column.mapValues();
      output.varint(column.count(element));
      for (int i = column.start(element); i < column.end(element); i++) {
        output.nullMark(false);
        writeValue(nested.parts[part], values, i);
      }
    }
  }

  private void writeValue(WireType value, ValueBuffer values, int index) {
    WireType.Layout layout = value.layout;
    if (layout == WireType.Layout.INTEGER) {
      writeInteger(values.longAt(index));
    } else if (layout == WireType.Layout.FLOAT) {
      output.fixed(Float.floatToRawIntBits((float) values.doubleAt(index)), Float.BYTES);
    } else if (layout == WireType.Layout.BYTES) {
      writeBytes(values.bytes(), values.start(index), values.length(index));
    } else if (layout == WireType.Layout.DOUBLE) {
      output.fixed(Double.doubleToRawLongBits(values.doubleAt(index)), Double.BYTES);
    } else {
      output.fixed(values.longAt(index), 1);
    }
  }
}
