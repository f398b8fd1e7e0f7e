package io.featuregen.core.prototext;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses protobuf's text format. It needs no schema, so it takes blocks that it has never seen. */
public final class TextParser {
  private static final int MAX_DEPTH = 100;
  private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*+|\\[[\\w./]++]");
  private static final Pattern WORD = Pattern.compile("-?[\\w.]++(?:(?<=[eE])[+-]\\w++)?");
  private static final Pattern ESCAPE =
      Pattern.compile(
          "[0-7]{1,3}|[xX]\\p{XDigit}{1,2}|u\\p{XDigit}{4}|U000\\p{XDigit}{5}|[abfnrtv\\\\'\"?]");

  private final String text;
  private int at;
  private int line = 1;

  private TextParser(String text) {
    this.text = text;
  }

  public static TextMessage parse(String text) {
    TextParser parser = new TextParser(text);
    TextMessage root = new TextMessage(1);
    while (parser.skipBlanks()) {
      parser.readField(root, 0);
    }
    return root;
  }

  /** Whether a text starts as a message does: with the name of a field, and its colon or brace. */
  public static boolean startsWithField(String text) {
    TextParser parser = new TextParser(text);
    return parser.skipBlanks()
        && !parser.take("[")
        && parser.match(NAME) != null
        && parser.take(":{<");
  }

  private void readField(TextMessage parent, int depth) {
    int start = line;
    String name = match(NAME);
    if (name == null) {
      throw unexpected("the name of a field");
    }
    boolean colon = take(":");
    if (!take("[")) {
      parent.add(readValue(name, start, colon, depth));
    } else if (!take("]")) {
      do {
        parent.add(readValue(name, line, colon, depth));
      } while (take(","));
      if (!take("]")) {
        throw unexpected("',' or ']'");
      }
    }
    take(",;");
  }

  private TextField readValue(String name, int start, boolean afterColon, int depth) {
    if (take("{<")) {
      return TextField.message(
          name, readBlock(name, start, text.charAt(at - 1) == '{' ? "}" : ">", depth + 1));
    }
    if (!afterColon) {
      throw unexpected("':' or '{' after " + Messages.quote(name));
    }
    if (take("\"'")) {
      return TextField.string(name, start, readStrings());
    }
    String word = match(WORD);
    if (word == null) {
      throw unexpected("a value for " + Messages.quote(name));
    }
    return TextField.word(name, start, word);
  }

  private TextMessage readBlock(String name, int start, String closing, int depth) {
    if (depth > MAX_DEPTH) {
      throw TextMessage.error(line, "blocks are nested more than " + MAX_DEPTH + " deep.");
    }
    TextMessage block = new TextMessage(start);
    while (!take(closing)) {
      if (at == text.length()) {
        throw TextMessage.error(start, "the block " + Messages.quote(name) + " is never closed.");
      }
      readField(block, depth);
    }
    return block;
  }

  /** Joins adjacent strings, of which the first quote has been read. Their bytes are UTF-8. */
  private String readStrings() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int start = line;
    do {
      readString(text.charAt(at - 1), bytes);
    } while (take("\"'"));
    byte[] utf8 = Arrays.copyOf(bytes.toByteArray(), bytes.size() + Long.BYTES);
    if (!Utf8.isValid(utf8, 0, bytes.size())) {
      throw TextMessage.error(start, "the escapes of a string are not valid UTF-8.");
    }
    return new String(utf8, 0, bytes.size(), UTF_8);
  }

  private void readString(char quote, ByteArrayOutputStream bytes) {
    while (at < text.length() && text.charAt(at) != '\n') {
      int character = text.codePointAt(at);
      at += Character.charCount(character);
      if (character == quote) {
        return;
      }
      if (character == '\\') {
        readEscape(bytes);
      } else {
        write(character, bytes);
      }
    }
    throw TextMessage.error(line, "a string has no closing quote.");
  }

  private void readEscape(ByteArrayOutputStream bytes) {
    String escape = match(ESCAPE);
    if (escape == null) {
      throw unexpected("an escape such as \\\\, \\n or \\035 after the backslash");
    }
    char kind = Character.toLowerCase(escape.charAt(0));
    if (kind == 'u') {
      write(Integer.parseInt(escape.substring(1), 16), bytes);
    } else if (kind == 'x' || Character.isDigit(kind)) {
      bytes.write(
          kind == 'x' ? Integer.parseInt(escape.substring(1), 16) : Integer.parseInt(escape, 8));
    } else {
      int control = "abtnvfr".indexOf(kind);
      bytes.write(control < 0 ? kind : '\007' + control);
    }
  }

  private static void write(int character, ByteArrayOutputStream bytes) {
    byte[] utf8 = new String(Character.toChars(character)).getBytes(UTF_8);
    bytes.write(utf8, 0, utf8.length);
  }

  /** Skips whitespace and comments, and returns whether more text follows. */
  private boolean skipBlanks() {
    for (boolean comment = false; at < text.length(); at++) {
      char character = text.charAt(at);
      comment = character == '#' || (comment && character != '\n');
      line += character == '\n' ? 1 : 0;
      if (!comment && !Character.isWhitespace(character)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Skips whitespace and comments, and consumes the next character if it is in {@code anyOf}.
   * Returns whether it did.
   */
  private boolean take(String anyOf) {
    boolean found = skipBlanks() && anyOf.indexOf(text.charAt(at)) >= 0;
    at += found ? 1 : 0;
    return found;
  }

  private @Nullable String match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    at = matcher.end();
    return matcher.group();
  }

  private ConfigException unexpected(String expected) {
    String rest =
        text.substring(at, Math.min(text.length(), at + 20)).replaceFirst("(?s)[\r\n].*", "");
    return TextMessage.error(
        line,
        "expected "
            + expected
            + ", but found "
            + (at == text.length() ? "the end of the file" : Messages.quote(rest))
            + ".");
  }
}
