package io.featuregen.spark.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.text.Utf8;
import io.featuregen.spark.option.PartitionSpec;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A folder named {@code key=value}, by the conventions of Hive and Arrow. */
public final class PartitionFolder {
  private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

  public final String key;
  public final @Nullable String value;

  private PartitionFolder(String key, @Nullable String value) {
    this.key = key;
    this.value = value;
  }

  public static Optional<PartitionFolder> parse(String name) {
    int equals = name.indexOf('=');
    if (equals <= 0) {
      return Optional.empty();
    }
    String value = name.substring(equals + 1);
    return Optional.of(
        new PartitionFolder(
            unescape(name.substring(0, equals)),
            value.equals("__HIVE_DEFAULT_PARTITION__") ? null : unescape(value)));
  }

  /** Whether a partition asks for another value of this folder's key. */
  public boolean contradicts(PartitionSpec partition) {
    String wanted = partition.valueOf(key);
    return wanted != null && !wanted.equals(value);
  }

  /**
   * Decodes the percent escapes in a folder's name. Hive escapes some ASCII characters, and Arrow
   * also escapes the UTF-8 bytes of all non-ASCII characters.
   */
  private static String unescape(String text) {
    StringBuilder plain = new StringBuilder();
    Matcher escapes = ESCAPES.matcher(text);
    int done = 0;
    while (escapes.find()) {
      byte[] bytes = new byte[escapes.group().length() / 3];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) Integer.parseInt(escapes.group().substring(3 * i + 1, 3 * i + 3), 16);
      }
      plain
          .append(text, done, escapes.start())
          .append(new String(bytes, Utf8.isValid(bytes, 0, bytes.length) ? UTF_8 : ISO_8859_1));
      done = escapes.end();
    }
    return plain.append(text, done, text.length()).toString();
  }
}
