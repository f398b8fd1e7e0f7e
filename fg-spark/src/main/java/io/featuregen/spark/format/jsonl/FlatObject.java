package io.featuregen.spark.format.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.Swar;
import io.featuregen.core.text.TextMap;
import io.featuregen.spark.format.JsonValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fast parser for the usual line of JSON Lines, which works on the bytes: an object of short
 * numbers, literals, and strings without escapes. It declines any other line, valid or not, which
 * is then left to Jackson.
 */
final class FlatObject {
  /** The kind of value that a member of the object has. */
  enum Kind {
    NULL,
    BOOLEAN,
    INTEGER,
    FRACTION,
    TEXT
  }

  private static final long QUOTES = Swar.repeat('"');
  private static final long BACKSLASHES = Swar.repeat('\\');
  private static final long NULL = 0x6C6C756EL;
  private static final long TRUE = 0x65757274L;
  private static final long FALSE = 0x65736C6166L;
  private static final Kind[] KINDS = Kind.values();
  private static final int DECLINED = -1;
  private static final int KEYS_TRIED = 4;

  /** Limits how many keys are remembered. Keys may be data, so their number is unbounded. */
  private static final int MAX_KEYS = 10_000;

  private static final int MAX_INTEGER_DIGITS = 18;
  private static final int MAX_FRACTION_DIGITS = 17;

  private final TextMap keys = new TextMap();
  private final List<String> names = new ArrayList<>();
  private final List<Key> known = new ArrayList<>();
  private final ValueBuffer key = new ValueBuffer();
  private final ValueBuffer number = new ValueBuffer();
  private final NumberParser parser = new NumberParser();

  /** A dummy key for the start of a line. Its follower is the line's first key. */
  private final Key lineStart = new Key(0, new byte[0], 0, 0);

  /** The array that holds the current line, with eight spare bytes after it. */
  byte[] bytes = {};

  // The members of the current line's object, in parallel arrays.
  int count;
  int[] keyIds = new int[16];

  int[] starts = new int[16];
  int[] ends = new int[16];
  long[] integers = new long[16];

  /**
   * The ordinal of each member's kind. Storing a reference would cost a write barrier of the
   * garbage collector.
   */
  private byte[] kinds = new byte[16];

  /**
   * Parses a line that starts with a brace and has no whitespace at its ends. Returns false if the
   * line needs the full parser.
   */
  boolean parse(byte[] line, int from, int to) {
    bytes = line;
    count = 0;
    int at = from;
    Key previous = lineStart;
    do {
      at = skipBlanks(at + 1, to);
      Key next = keyAfter(previous, at, to);
      if (next == null) {
        return false;
      }
      if (count == keyIds.length) {
        growMembers();
      }
      keyIds[count] = next.id;
      at = parseValue(skipBlanks(at + next.length, to), to);
      at = at == DECLINED ? to : skipBlanks(at, to);
      previous = next;
      count++;
    } while (at < to && line[at] == ',');
    return at == to - 1 && line[at] == '}';
  }

  /**
   * Returns the name of the key with this id. Key ids count from 1, and stay the same from line to
   * line.
   */
  String name(int keyId) {
    return names.get(keyId - 1);
  }

  Kind kind(int member) {
    return KINDS[kinds[member]];
  }

  double fraction(int member) {
    number.resetToBorrow(bytes);
    number.addRange(starts[member], ends[member]);
    parser.read(number, 0, ValueType.DOUBLE);
    return parser.doubleValue();
  }

  /** A member's value as {@link JsonValues#read} would give it. */
  @Nullable Object value(int member) {
    if (kind(member) == Kind.NULL || kind(member) == Kind.BOOLEAN) {
      return kind(member) == Kind.NULL ? null : (Object) (integers[member] == 1);
    }
    String text = new String(bytes, starts[member], ends[member] - starts[member], UTF_8);
    return kind(member) == Kind.TEXT ? text : JsonValues.number(text);
  }

  @SuppressWarnings("EnumOrdinal") // The ordinal never leaves this class.
  private void setKind(Kind kind) {
    kinds[count] = (byte) kind.ordinal();
  }

  private int skipBlanks(int from, int to) {
    return bytes[from] > ' ' ? from : Bytes.trimStart(bytes, from, to);
  }

  /**
   * Returns the key that starts at a position. It first tries the next few keys of the usual order,
   * since writers leave out null members.
   */
  private @Nullable Key keyAfter(Key previous, int at, int to) {
    Key expected = previous.follower;
    for (int tried = 0;
        expected != null && tried < KEYS_TRIED;
        tried++, expected = expected.follower) {
      if (expected.isAt(bytes, at, to)) {
        return expected;
      }
    }
    previous.follower = parseKey(at, to);
    return previous.follower;
  }

  /**
   * Parses the key that starts at a position. Returns null unless it is a string without escapes
   * whose colon follows at once, or if too many keys are known.
   */
  private @Nullable Key parseKey(int at, int to) {
    int end = at < to && bytes[at] == '"' ? endOfString(at + 1, to) : DECLINED;
    if (end == DECLINED || end + 1 >= to || bytes[end + 1] != ':' || keys.size() > MAX_KEYS) {
      return null;
    }
    key.resetToBorrow(bytes);
    key.addRange(at + 1, end);
    int index = keys.intern(key, 0);
    if (index == known.size()) {
      names.add(key.stringAt(0));
      known.add(new Key(index + 1, bytes, at, end + 2));
    }
    return known.get(index);
  }

  /**
   * Parses the value of the current member. Returns the position after the value, or {@link
   * #DECLINED}.
   */
  private int parseValue(int at, int to) {
    byte first = at < to ? bytes[at] : 0;
    if (first == '"') {
      setKind(Kind.TEXT);
      starts[count] = at + 1;
      ends[count] = endOfString(at + 1, to);
      return ends[count] == DECLINED ? DECLINED : ends[count] + 1;
    }
    if (first <= '9') {
      return parseNumber(at, to);
    }
    long word = LittleEndian.getLong(bytes, at);
    setKind((int) word == NULL ? Kind.NULL : Kind.BOOLEAN);
    integers[count] = (int) word == TRUE ? 1 : 0;
    int length =
        (int) word == NULL || (int) word == TRUE ? 4 : (word & 0xFFFFFFFFFFL) == FALSE ? 5 : 0;
    return length == 0 || at + length > to ? DECLINED : at + length;
  }

  private int parseNumber(int from, int to) {
    int first = bytes[from] == '-' ? from + 1 : from;
    int at = first;
    long value = 0;
    for (; at < to && isDigit(bytes[at]); at++) {
      value = 10 * value + bytes[at] - '0';
    }
    if (!isShortInteger(first, at)) {
      return DECLINED;
    }
    starts[count] = from;
    if (bytes[at] == '.') {
      return parseFraction(at, to, value == 0 ? 0 : at - first);
    }
    setKind(Kind.INTEGER);
    integers[count] = first > from ? -value : value;
    ends[count] = at;
    // A long has no negative zero, so -0 is declined.
    return first > from && value == 0 ? DECLINED : at;
  }

  /** Whether the digits are a whole number that JSON allows and that fits a long. */
  private boolean isShortInteger(int from, int to) {
    boolean leadingZero = bytes[from] == '0' && to > from + 1;
    return to > from && !leadingZero && to - from <= MAX_INTEGER_DIGITS;
  }

  private int parseFraction(int point, int to, int digitsBefore) {
    int at = point + 1;
    while (at < to && isDigit(bytes[at])) {
      at++;
    }
    setKind(Kind.FRACTION);
    ends[count] = at;
    return at == point + 1 || digitsBefore + at - point - 1 > MAX_FRACTION_DIGITS ? DECLINED : at;
  }

  private static boolean isDigit(byte character) {
    return (char) (character - '0') <= 9;
  }

  /**
   * Returns the position of a string's closing quote, or {@link #DECLINED} if an escape or the end
   * of the line comes first.
   */
  private int endOfString(int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long word = LittleEndian.getLong(bytes, at);
      long found = Swar.firstMatch(word, QUOTES) | Swar.firstMatch(word, BACKSLASHES);
      if (found != 0) {
        int end = at + Swar.firstByte(found);
        return end < to && bytes[end] == '"' ? end : DECLINED;
      }
    }
    return DECLINED;
  }

  private void growMembers() {
    keyIds = Arrays.copyOf(keyIds, 2 * count);
    kinds = Arrays.copyOf(kinds, 2 * count);
    starts = Arrays.copyOf(starts, 2 * count);
    ends = Arrays.copyOf(ends, 2 * count);
    integers = Arrays.copyOf(integers, 2 * count);
  }

  /** A key as a line spells it, from the opening quote to the colon. */
  private static final class Key {
    final int id;
    final int length;
    private final byte[] spelling;
    private final long firstWord;
    private final long firstWordMask;

    /** The key that usually follows this one. Most lines have the same keys in the same order. */
    @Nullable Key follower;

    Key(int id, byte[] line, int from, int to) {
      this.id = id;
      length = to - from;
      spelling = Arrays.copyOf(Arrays.copyOfRange(line, from, to), length + Long.BYTES);
      firstWord = LittleEndian.getLong(spelling, 0);
      firstWordMask = length < Long.BYTES ? (1L << (Byte.SIZE * length)) - 1 : -1;
    }

    boolean isAt(byte[] line, int at, int to) {
      return length <= to - at
          && (LittleEndian.getLong(line, at) & firstWordMask) == firstWord
          && (length <= Long.BYTES
              || Bytes.equal(line, at + Long.BYTES, spelling, Long.BYTES, length - Long.BYTES));
    }
  }
}
