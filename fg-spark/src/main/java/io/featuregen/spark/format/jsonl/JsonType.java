package io.featuregen.spark.format.jsonl;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.plan.ColumnUses;
import io.featuregen.core.plan.TypeGuess;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.format.JsonValues;
import java.io.IOException;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.function.Function;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of value seen so far in a JSON column, from which the type that holds them without loss
 * is inferred.
 */
final class JsonType implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long MAX_EXACT_INTEGER = 1L << 53;

  private enum Kind {
    BOOLEAN,
    /** An integer that a double can hold exactly. */
    INTEGER,
    LARGE_INTEGER,
    FRACTION,
    /** A number that neither a long nor a double holds. */
    HUGE,
    TEXT
  }

  private final EnumSet<Kind> kinds = EnumSet.noneOf(Kind.class);

  /** Orders columns by where their key first appears in the input. Nested types do not use it. */
  long firstSeen = Long.MAX_VALUE;

  private long numbers;
  private long texts;
  private long emptyTexts;
  private long arrays;
  private long objects;
  private @Nullable JsonType elements;
  private @Nullable JsonType members;

  /**
   * Records the type of the value that starts with the parser's current token, and consumes the
   * value.
   */
  void add(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_ARRAY) {
      arrays++;
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        elements().add(parser);
      }
    } else if (token == JsonToken.START_OBJECT) {
      objects++;
      while (parser.nextValue() != JsonToken.END_OBJECT) {
        members().add(parser);
      }
    } else if (token == JsonToken.VALUE_STRING) {
      addText(parser.getTextLength());
    } else if (token != JsonToken.VALUE_NULL) {
      addNumber(kindOf(parser));
    }
  }

  /** Records the type of one member of a flat object. */
  void add(FlatObject object, int member) {
    FlatObject.Kind kind = object.kind(member);
    if (kind == FlatObject.Kind.TEXT) {
      addText(object.ends[member] - object.starts[member]);
    } else if (kind == FlatObject.Kind.INTEGER) {
      addNumber(integerKind(object.integers[member]));
    } else if (kind != FlatObject.Kind.NULL) {
      addNumber(kind == FlatObject.Kind.BOOLEAN ? Kind.BOOLEAN : Kind.FRACTION);
    }
  }

  private void addText(int length) {
    kinds.add(Kind.TEXT);
    texts += Integer.signum(length);
    emptyTexts += 1 - Integer.signum(length);
  }

  private void addNumber(Kind kind) {
    kinds.add(kind);
    numbers++;
  }

  void clear() {
    kinds.clear();
    numbers = 0;
    texts = 0;
    emptyTexts = 0;
    arrays = 0;
    objects = 0;
    elements = null;
    members = null;
  }

  JsonType merge(JsonType other) {
    firstSeen = Math.min(firstSeen, other.firstSeen);
    kinds.addAll(other.kinds);
    numbers += other.numbers;
    texts += other.texts;
    emptyTexts += other.emptyTexts;
    arrays += other.arrays;
    objects += other.objects;
    if (other.elements != null) {
      elements().merge(other.elements);
    }
    if (other.members != null) {
      members().merge(other.members);
    }
    return this;
  }

  /** Whether all values are scalars that the column's type holds without conversion. */
  boolean isUniform() {
    return arrays + objects == 0
        && (!(commonest() instanceof StringType) || EnumSet.of(Kind.TEXT).containsAll(kinds));
  }

  /**
   * Returns a type that holds every value. Where scalars, arrays and objects are mixed, that is a
   * string of JSON text.
   */
  DataType lossless() {
    return Long.signum(scalars()) + Long.signum(arrays) + Long.signum(objects) > 1
        ? DataTypes.StringType
        : inCommonestShape(JsonType::lossless);
  }

  /**
   * Returns the type with the most frequent shape at each depth: scalar, array or object. Features
   * reject the rows that have another shape.
   */
  DataType commonest() {
    return inCommonestShape(JsonType::commonest);
  }

  /**
   * Returns what features should assume about the innermost scalar values when the column is read
   * as {@code type}.
   */
  TypeGuess guess(DataType type, ColumnUses.Use use) {
    VectorType shape = SparkTypes.toEngine(type);
    JsonType leaf = this;
    DataType inner = type;
    while (inner instanceof ArrayType || inner instanceof MapType) {
      leaf = inner instanceof ArrayType ? leaf.elements() : leaf.members();
      inner =
          inner instanceof ArrayType
              ? ((ArrayType) inner).elementType()
              : ((MapType) inner).valueType();
    }
    return shape != null && inner instanceof StringType
        ? TypeGuess.of(use, shape, leaf.numbers, leaf.texts, leaf.emptyTexts)
        : TypeGuess.NONE;
  }

  /**
   * Counts the scalar values seen. Empty strings do not count, since some tools write a missing
   * array that way.
   */
  private long scalars() {
    return numbers + texts;
  }

  private DataType inCommonestShape(Function<JsonType, DataType> inner) {
    if (arrays > scalars() && arrays >= objects) {
      return DataTypes.createArrayType(inner.apply(elements()));
    }
    if (objects > scalars()) {
      return DataTypes.createMapType(DataTypes.StringType, inner.apply(members()));
    }
    if (kinds.equals(EnumSet.of(Kind.BOOLEAN))) {
      return DataTypes.BooleanType;
    }
    if (!kinds.isEmpty() && EnumSet.of(Kind.INTEGER, Kind.LARGE_INTEGER).containsAll(kinds)) {
      return DataTypes.LongType;
    }
    return !kinds.isEmpty() && EnumSet.of(Kind.INTEGER, Kind.FRACTION).containsAll(kinds)
        ? DataTypes.DoubleType
        : DataTypes.StringType;
  }

  private JsonType elements() {
    if (elements == null) {
      elements = new JsonType();
    }
    return elements;
  }

  private JsonType members() {
    if (members == null) {
      members = new JsonType();
    }
    return members;
  }

  private static Kind kindOf(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.VALUE_NUMBER_FLOAT) {
      return parser.getTextLength() > 17 && JsonValues.isTooPrecise(parser.getText())
          ? Kind.HUGE
          : Kind.FRACTION;
    }
    if (token.isBoolean()) {
      return Kind.BOOLEAN;
    }
    if (parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER) {
      return Kind.HUGE;
    }
    return integerKind(parser.getLongValue());
  }

  private static Kind integerKind(long value) {
    return value >= -MAX_EXACT_INTEGER && value <= MAX_EXACT_INTEGER
        ? Kind.INTEGER
        : Kind.LARGE_INTEGER;
  }
}
