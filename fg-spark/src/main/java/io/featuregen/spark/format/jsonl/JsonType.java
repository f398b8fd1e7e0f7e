package io.featuregen.spark.format.jsonl;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.featuregen.spark.format.JsonValues;
import java.io.IOException;
import java.io.Serializable;
import java.util.EnumSet;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/** What the values of a JSON column have been so far, and the type that holds them without loss. */
final class JsonType implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long MAX_EXACT_INTEGER = 1L << 53;

  private enum Kind {
    BOOLEAN,
    /** An integer that a double holds too. */
    INTEGER,
    LARGE_INTEGER,
    FRACTION,
    /** A number that neither a long nor a double holds. */
    HUGE,
    TEXT
  }

  private final EnumSet<Kind> kinds = EnumSet.noneOf(Kind.class);

  /** For a column, where its key first appears in the input. */
  long firstSeen = Long.MAX_VALUE;

  private long scalars;
  private long arrays;
  private long objects;
  private @Nullable JsonType elements;
  private @Nullable JsonType members;

  /** Takes in the value that starts with the parser's current token. */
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
    } else if (token != JsonToken.VALUE_NULL) {
      kinds.add(kindOf(parser));
      // Empty text is how some tools write a missing array.
      scalars += token == JsonToken.VALUE_STRING && parser.getTextLength() == 0 ? 0 : 1;
    }
  }

  void clear() {
    kinds.clear();
    scalars = 0;
    arrays = 0;
    objects = 0;
    elements = null;
    members = null;
  }

  JsonType merge(JsonType other) {
    firstSeen = Math.min(firstSeen, other.firstSeen);
    kinds.addAll(other.kinds);
    scalars += other.scalars;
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

  /** Whether all values are single ones that their column's type takes as they are. */
  boolean isUniform() {
    return arrays + objects == 0
        && (!(commonest() instanceof StringType) || EnumSet.of(Kind.TEXT).containsAll(kinds));
  }

  /** Where scalars, arrays and objects mix, all are kept as JSON text. */
  DataType lossless() {
    return Long.signum(scalars) + Long.signum(arrays) + Long.signum(objects) > 1
        ? DataTypes.StringType
        : commonest();
  }

  /** Takes the majority's shape. Features reject the rows of any other. */
  DataType commonest() {
    if (arrays > scalars && arrays >= objects) {
      return DataTypes.createArrayType(elements().lossless());
    }
    if (objects > scalars) {
      return DataTypes.createMapType(DataTypes.StringType, members().lossless());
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
    if (token != JsonToken.VALUE_NUMBER_INT) {
      return token.isBoolean() ? Kind.BOOLEAN : Kind.TEXT;
    }
    if (parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER) {
      return Kind.HUGE;
    }
    long value = parser.getLongValue();
    return value >= -MAX_EXACT_INTEGER && value <= MAX_EXACT_INTEGER
        ? Kind.INTEGER
        : Kind.LARGE_INTEGER;
  }
}
