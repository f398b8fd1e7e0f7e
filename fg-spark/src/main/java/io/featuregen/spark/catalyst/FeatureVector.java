package io.featuregen.spark.catalyst;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueVector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;

/** Presents a feature's buffers to Spark as a column vector, without a copy. */
final class FeatureVector extends ColumnVector {
  /** What an index of this vector stands for. */
  private enum Level {
    SEQUENCE,
    ELEMENT,
    VALUE,
    MAP_VALUE
  }

  private final ValueVector field;
  private final Level level;
  private final List<FeatureVector> children = new ArrayList<>();

  private FeatureVector(ValueVector field, Level level, DataType type) {
    super(type);
    this.field = field;
    this.level = level;
    if (type instanceof ArrayType) {
      children.add(
          new FeatureVector(
              field,
              level == Level.SEQUENCE ? Level.ELEMENT : Level.VALUE,
              ((ArrayType) type).elementType()));
    } else if (type instanceof MapType) {
      children.add(new FeatureVector(field, Level.VALUE, ((MapType) type).keyType()));
      children.add(new FeatureVector(field, Level.MAP_VALUE, ((MapType) type).valueType()));
    }
  }

  static FeatureVector of(ValueVector field) {
    return new FeatureVector(
        field,
        field.type().isStepped() ? Level.SEQUENCE : Level.ELEMENT,
        SparkTypes.toSpark(field.type()));
  }

  @Override
  public boolean isNullAt(int index) {
    return hasNull() && field.column().isEmpty(index);
  }

  @Override
  public boolean hasNull() {
    return level == Level.ELEMENT && field.type().isSingle();
  }

  @Override
  public int numNulls() {
    return hasNull()
        ? (int) IntStream.range(0, field.column().rows()).filter(this::isNullAt).count()
        : 0;
  }

  @Override
  public int getInt(int index) {
    return (int) getLong(index);
  }

  @Override
  public long getLong(int index) {
    return values().longAt(index(index));
  }

  @Override
  public float getFloat(int index) {
    return (float) getDouble(index);
  }

  @Override
  public double getDouble(int index) {
    return values().doubleAt(index(index));
  }

  @Override
  public UTF8String getUTF8String(int index) {
    ValueBuffer text = values();
    return UTF8String.fromBytes(text.bytes(), text.start(index(index)), text.length(index(index)));
  }

  @Override
  public ColumnarArray getArray(int index) {
    return level == Level.SEQUENCE
        ? new ColumnarArray(getChild(0), field.steps().start(index), field.steps().count(index))
        : new ColumnarArray(getChild(0), field.column().start(index), field.column().count(index));
  }

  @Override
  public ColumnarMap getMap(int index) {
    return new ColumnarMap(
        getChild(0), getChild(1), field.column().start(index), field.column().count(index));
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    return children.get(ordinal);
  }

  @Override
  public boolean getBoolean(int index) {
    throw noSuchFeatureType();
  }

  @Override
  public byte getByte(int index) {
    throw noSuchFeatureType();
  }

  @Override
  public short getShort(int index) {
    throw noSuchFeatureType();
  }

  @Override
  public Decimal getDecimal(int index, int precision, int scale) {
    throw noSuchFeatureType();
  }

  @Override
  public byte[] getBinary(int index) {
    throw noSuchFeatureType();
  }

  @Override
  public void close() {}

  private ValueBuffer values() {
    return level == Level.MAP_VALUE ? field.column().mapValues() : field.column().values();
  }

  private int index(int index) {
    return level == Level.ELEMENT ? field.column().start(index) : index;
  }

  private UnsupportedOperationException noSuchFeatureType() {
    return new UnsupportedOperationException("This feature is " + type.catalogString());
  }
}
