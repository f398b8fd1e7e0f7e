package io.featuregen.core.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;

import com.github.houbb.opencc4j.util.ZhConverterUtil;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Encodings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code text_normalizer}: evens out case, width, script and punctuation, character by character.
 */
final class TextNormalizer implements Rewriter {
  private static final int UPPER_CASE = 2;
  private static final int LOWER_CASE = 4;
  private static final int HALF_WIDTH = 8;
  private static final int SIMPLIFIED = 16;
  private static final int BLANK_SYMBOLS = 32;
  private static final int SPACE_CHINESE = 512;
  private static final int USUAL = LOWER_CASE | HALF_WIDTH | SIMPLIFIED | BLANK_SYMBOLS;

  private static final int FULL_WIDTH_OFFSET = '！' - '!';
  private static final String STOP_FILE = "stop_char_file";

  private final int flags;
  private final boolean removeSpace;
  private final long maxLength;
  private final @Nullable BitSet stopCharacters;

  private TextNormalizer(SpecReader spec) {
    int parameter = (int) spec.integer("parameter", 0, 0, Integer.MAX_VALUE);
    flags = parameter == 0 ? USUAL : parameter;
    removeSpace = spec.flag("remove_space", false);
    maxLength = spec.integer("max_length", 0, 0, Long.MAX_VALUE);
    stopCharacters =
        spec.string(STOP_FILE, "").isEmpty()
            ? null
            : spec.file(STOP_FILE, BitSet.class, TextNormalizer::parseStopCharacters);
    if ((flags & ~(USUAL | UPPER_CASE | SPACE_CHINESE)) != 0) {
      spec.warn("'parameter' holds flags other than 2, 4, 8, 16, 32 and 512, which are ignored.");
    }
    if (has(SIMPLIFIED | BLANK_SYMBOLS | SPACE_CHINESE)) {
      spec.assume(Assumption.TEXT_TABLES);
    }
    for (String key : asList("is_gbk_input", "is_gbk_output")) {
      if (spec.flag(key, false)) {
        spec.reject(key, "must be false: text in Spark is UTF-8");
      }
    }
  }

  static Definition define(SpecReader spec) {
    TextNormalizer stateless = new TextNormalizer(spec);
    return new Definition(
        singletonList(Input.of(spec, "expression", InputForm.WHOLE_TEXTS)),
        () -> stateless,
        Rewriter.output(spec, 1));
  }

  @Override
  public void rewrite(ValueBuffer text, int index, ValueBuffer result) {
    String input = text.stringAt(index);
    if (maxLength > 0
        && input.codePoints().mapToLong(TextNormalizer::gbkLength).sum() > maxLength) {
      result.append(text, index);
      return;
    }
    StringBuilder output = new StringBuilder(input.length());
    boolean afterChinese = false;
    for (int i = 0; i < input.length(); i += Character.charCount(input.codePointAt(i))) {
      int character = normalize(input.codePointAt(i));
      boolean chinese = has(SPACE_CHINESE) && isChinese(character);
      if (chinese && afterChinese && !removeSpace) {
        output.append(' ');
      }
      if (character != ' ' || !removeSpace) {
        output.appendCodePoint(character);
      }
      afterChinese = chinese;
    }
    byte[] utf8 = output.toString().getBytes(UTF_8);
    result.append(utf8, 0, utf8.length);
  }

  private int normalize(int original) {
    int character = has(HALF_WIDTH) ? halfWidth(original) : original;
    if (has(SIMPLIFIED) && isChinese(character)) {
      character = Simplified.TABLE.getOrDefault(character, character);
    }
    if (has(LOWER_CASE | UPPER_CASE) && halfWidth(character) < 128) {
      character =
          has(LOWER_CASE) ? Character.toLowerCase(character) : Character.toUpperCase(character);
    }
    return has(BLANK_SYMBOLS) && (isSymbol(character) || isSymbol(original)) ? ' ' : character;
  }

  private boolean has(int anyOf) {
    return (flags & anyOf) != 0;
  }

  /**
   * Whether a character is a symbol to replace with a space. Without a {@code stop_char_file}, the
   * symbols are fixed ranges, so that they do not change with the JDK's Unicode tables.
   */
  private boolean isSymbol(int character) {
    if (stopCharacters != null) {
      return stopCharacters.get(character);
    }
    int narrow = halfWidth(character);
    if (narrow < 128) {
      return !Character.isLetterOrDigit(narrow);
    }
    return "·×÷°§¤￥￠￡、。〃〈〉《》「」『』【】〔〕〖〗".indexOf(character) >= 0
        || (character >= '‐' && character <= '※')
        || (character >= '←' && character <= '⋿')
        || (character >= '─' && character <= '➿');
  }

  /**
   * Whether a character is in the blocks and planes that Unicode keeps for Chinese characters. The
   * ranges are fixed, so that they do not change with the JDK's Unicode tables.
   */
  private static boolean isChinese(int character) {
    return character == '〇'
        || (character >= 0x3400 && character <= 0x4DBF)
        || (character >= 0x4E00 && character <= 0x9FFF)
        || (character >= 0xF900 && character <= 0xFAFF)
        || (character >= 0x20000 && character <= 0x3FFFF);
  }

  private static int halfWidth(int character) {
    if (character == '\u3000') {
      return ' ';
    }
    return character >= '！' && character <= '～' ? character - FULL_WIDTH_OFFSET : character;
  }

  private static long gbkLength(int character) {
    return character < 128 ? 1 : 2;
  }

  /**
   * Parses a {@code stop_char_file}. The file is documented as GBK, so it is read as GBK unless it
   * is evidently Unicode.
   */
  private static BitSet parseStopCharacters(byte[] file) {
    Charset detected = Encodings.detect(file);
    BitSet characters = new BitSet();
    Encodings.withoutMark(new String(file, detected == null ? Encodings.CHINESE : detected))
        .codePoints()
        .filter(character -> character != '\n' && character != '\r')
        .forEach(characters::set);
    return characters;
  }

  /**
   * OpenCC's table from traditional to simplified Chinese characters, loaded when it is first
   * needed.
   */
  private static final class Simplified {
    static final Map<Integer, Integer> TABLE = load();

    private static Map<Integer, Integer> load() {
      Map<Integer, Integer> table = new HashMap<>();
      InputStream file =
          ZhConverterUtil.class.getResourceAsStream("/data/dictionary/TSCharacters.txt");
      try (BufferedReader reader =
          new BufferedReader(new InputStreamReader(requireNonNull(file), UTF_8))) {
        reader
            .lines()
            .map(line -> line.codePoints().toArray())
            .filter(line -> line.length > 2 && Character.isWhitespace(line[1]))
            .forEach(line -> table.put(line[0], line[2]));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return table;
    }
  }
}
