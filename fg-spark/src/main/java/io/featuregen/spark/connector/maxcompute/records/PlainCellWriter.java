package io.featuregen.spark.connector.maxcompute.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.aliyun.odps.OdpsType;
import com.aliyun.odps.data.IntervalDayTime;
import com.aliyun.odps.data.IntervalYearMonth;
import com.aliyun.odps.type.DecimalTypeInfo;
import com.aliyun.odps.type.TypeInfo;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.exec.OutputBatch;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Writes a reserve of any type by converting its cells to plain Java values. A reserve that was
 * read from MaxCompute keeps all its digits.
 */
final class PlainCellWriter extends CellWriter {
  // The years 0 to 9999, with a day to spare at each end.
  private static final long MIN_DATETIME_MILLIS = -62_167_305_600_000L;
  private static final long MAX_DATETIME_MILLIS = 253_402_387_200_000L;

  private final int reserve;
  private final DataType sparkType;
  private final boolean shiftsDates;
  private @Nullable OutputBatch batch;

  PlainCellWriter(
      WireWriter output,
      int position,
      String name,
      TypeInfo type,
      long maxBytes,
      int reserve,
      DataType sparkType,
      boolean shiftsDates) {
    super(output, position, name, type, maxBytes);
    this.reserve = reserve;
    this.sparkType = sparkType;
    this.shiftsDates = shiftsDates;
  }

  @Override
  void moveTo(OutputBatch next) {
    batch = next;
  }

  @Override
  void write(int row) {
    Object original = requireNonNull(batch).originalReserve(reserve, row);
    Object value =
        original instanceof ExactCell
            ? ((ExactCell) original).value
            : PlainValues.of(batch.reserve(reserve, row), sparkType);
    if (value != null) {
      startCell();
      writeValue(type, OdpsTypes.isVector(sparkType) ? denseVector((List<?>) value) : value);
    }
  }

  private void writeValue(WireType target, Object value) {
    switch (target.layout) {
      case INTEGER:
        writeInteger(integer(target, value));
        break;
      case BOOLEAN:
        output.fixed((Boolean) value ? 1 : 0, 1);
        break;
      case FLOAT:
        output.fixed(Float.floatToRawIntBits((Float) value), Float.BYTES);
        break;
      case DOUBLE:
        output.fixed(Double.doubleToRawLongBits((Double) value), Double.BYTES);
        break;
      case BYTES:
        byte[] bytes = bytes(target, value);
        writeBytes(Arrays.copyOf(bytes, bytes.length + ValueBuffer.PADDING), 0, bytes.length);
        break;
      case TIME:
        writeTime(value);
        break;
      case ARRAY:
        writeArray(target.parts[0], (List<?>) value);
        break;
      case MAP:
        writeArray(target.parts[0], ((Map<?, ?>) value).keySet());
        writeArray(target.parts[1], ((Map<?, ?>) value).values());
        break;
      case STRUCT:
        for (int i = 0; i < target.parts.length; i++) {
          writeElement(target.parts[i], ((List<?>) value).get(i));
        }
        break;
    }
  }

  private void writeArray(WireType element, Collection<?> elements) {
    output.varint(elements.size());
    elements.forEach(value -> writeElement(element, value));
  }

  private void writeElement(WireType element, @Nullable Object value) {
    output.nullMark(value == null);
    if (value != null) {
      writeValue(element, value);
    }
  }

  private long integer(WireType target, Object value) {
    if (target.odpsType == OdpsType.DATETIME) {
      long millis = StoredDateTime.millisOf(value, shiftsDates);
      if (millis < MIN_DATETIME_MILLIS || millis > MAX_DATETIME_MILLIS) {
        throw cannotHold(
            Instant.ofEpochMilli(millis), "a DATETIME must lie in the years 0 to 9999");
      }
      return millis;
    }
    if (value instanceof IntervalYearMonth) {
      return ((IntervalYearMonth) value).getTotalMonths();
    }
    return value instanceof LocalDate
        ? ((LocalDate) value).toEpochDay()
        : ((Number) value).longValue();
  }

  private void writeTime(Object value) {
    Instant time =
        value instanceof IntervalDayTime
            ? Instant.ofEpochSecond(
                ((IntervalDayTime) value).getTotalSeconds(), ((IntervalDayTime) value).getNanos())
            : value instanceof LocalDateTime
                ? ((LocalDateTime) value).toInstant(ZoneOffset.UTC)
                : (Instant) value;
    output.signed(time.getEpochSecond(), Long.BYTES);
    output.signed(time.getNano(), Integer.BYTES);
  }

  private byte[] bytes(WireType target, Object value) {
    if (target.odpsType == OdpsType.DECIMAL) {
      DecimalTypeInfo limits = (DecimalTypeInfo) target.info;
      BigDecimal decimal = ExactCell.decimal(value);
      if (decimal != null && !ExactCell.fits(decimal, limits.getPrecision(), limits.getScale())) {
        throw cannotHold(
            decimal.toPlainString(), "it has too many digits for " + limits.getTypeName());
      }
    }
    if (value instanceof byte[] || value instanceof UTF8String) {
      return value instanceof byte[] ? (byte[]) value : ((UTF8String) value).getBytes();
    }
    return (value instanceof BigDecimal ? ((BigDecimal) value).toPlainString() : (String) value)
        .getBytes(UTF_8);
  }

  /**
   * Returns all values of a Spark ML vector. Such a vector is stored as kind, size, indices and
   * values, and a dense one has no indices.
   */
  private static List<?> denseVector(List<?> stored) {
    List<?> indices = (List<?>) stored.get(2);
    List<?> values = (List<?>) stored.get(3);
    if (indices == null) {
      return values;
    }
    List<Object> dense = new ArrayList<>(Collections.nCopies((Integer) stored.get(1), 0.0));
    IntStream.range(0, indices.size())
        .forEach(i -> dense.set((Integer) indices.get(i), values.get(i)));
    return dense;
  }
}
