package io.featuregen.core.prototext;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.Messages;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One value of a field: a string, a bare word such as a number or an enum constant, or a message.
 */
public final class TextField {
  private static final Pattern INTEGER = Pattern.compile("0[xX]\\p{XDigit}+|0[0-7]*|[1-9]\\d*");
  private static final Pattern DECIMAL =
      Pattern.compile("(-?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)[fF]?");

  final String name;
  final int line;
  private final String text;
  private final boolean quoted;
  private final @Nullable TextMessage message;

  private TextField(
      String name, int line, String text, boolean quoted, @Nullable TextMessage message) {
    this.name = name;
    this.line = line;
    this.text = text;
    this.quoted = quoted;
    this.message = message;
  }

  public static TextField string(String name, int line, String text) {
    return new TextField(name, line, text, true, null);
  }

  public static TextField word(String name, int line, String text) {
    return new TextField(name, line, text, false, null);
  }

  public static TextField message(String name, TextMessage message) {
    return new TextField(name, message.line(), "", false, message);
  }

  public String name() {
    return name;
  }

  public boolean isString() {
    return quoted;
  }

  public boolean isMessage() {
    return message != null;
  }

  public TextMessage asMessage() {
    if (message == null) {
      throw mistake("a block in braces");
    }
    return message;
  }

  public String asString() {
    if (!quoted) {
      throw mistake("a string in quotes");
    }
    return text;
  }

  /** The value as an unsigned integer, which may be written in hexadecimal or octal. */
  public long asInteger() {
    try {
      if (!quoted && INTEGER.matcher(text).matches()) {
        return Long.decode(text);
      }
    } catch (NumberFormatException tooLarge) {
      throw mistake("at most " + Long.MAX_VALUE);
    }
    throw mistake("a whole number that is not negative");
  }

  public double asNumber() {
    Matcher decimal = DECIMAL.matcher(text);
    if (quoted || !(decimal.matches() || text.matches("(?i)-?(inf(inity)?|nan)f?"))) {
      throw mistake("a number");
    }
    if (decimal.matches()) {
      return Double.parseDouble(decimal.group(1));
    }
    if (text.matches("(?i).*nan.*")) {
      return Double.NaN;
    }
    return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  public boolean asFlag() {
    if (quoted || !text.matches("true|True|t|1|false|False|f|0")) {
      throw mistake("true or false");
    }
    return text.matches("[tT1].*");
  }

  /**
   * The name of an enum's constant, which may be written as its number. {@code constants} are
   * numbered from {@code first}.
   */
  public String asConstant(List<String> constants, int first) {
    for (int i = 0; i < constants.size() && !quoted; i++) {
      if (text.equals(constants.get(i)) || text.equals(String.valueOf(first + i))) {
        return constants.get(i);
      }
    }
    throw mistake("one of " + String.join(", ", constants));
  }

  /** Appends the field in the text format, on lines that start with {@code indent}. */
  void print(String indent, StringBuilder out) {
    out.append(indent).append(name);
    if (message == null) {
      out.append(": ").append(quoted ? quote(text) : text).append('\n');
    } else {
      out.append(" {\n");
      message.print(indent + "  ", out);
      out.append(indent).append("}\n");
    }
  }

  private static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      if (character < ' ' || character == 0x7F) {
        out.append(String.format(Locale.ROOT, "\\%03o", (int) character));
      } else {
        out.append(character == '"' || character == '\\' ? "\\" : "").append(character);
      }
    }
    return out.append('"').toString();
  }

  private ConfigException mistake(String expected) {
    String found = message != null ? "a block" : Messages.quote(quoted ? quote(text) : text);
    return TextMessage.error(
        line, Messages.quote(name) + " must be " + expected + ", not " + found + ".");
  }
}
