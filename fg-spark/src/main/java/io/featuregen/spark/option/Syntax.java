package io.featuregen.spark.option;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.Messages;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;

/**
 * How the text of an option becomes its value. A parser throws IllegalArgumentException to refuse.
 */
final class Syntax<T> {
  static final Syntax<String> TEXT = new Syntax<>("text", text -> text);
  static final Syntax<List<String>> LIST =
      new Syntax<>(
          "names between commas",
          text ->
              Stream.of(text.split(",", -1))
                  .map(String::trim)
                  .filter(name -> !name.isEmpty())
                  .collect(toList()));
  static final Syntax<Boolean> BOOLEAN =
      new Syntax<>(
          "true or false", text -> Boolean.valueOf(require(text.matches("(?i)true|false"), text)));
  static final Syntax<Charset> CHARSET = new Syntax<>("an encoding, such as GBK", Charset::forName);
  static final Syntax<Integer> INTEGER = new Syntax<>("a whole number", Integer::valueOf);

  static final Syntax<Long> LONG = new Syntax<>("a whole number", Long::valueOf);

  static final Syntax<Double> POSITIVE = number("a number above 0", value -> value > 0);
  static final Syntax<Double> NOT_NEGATIVE =
      number("a number that is not negative", value -> value >= 0);
  static final Syntax<Double> SHARE =
      new Syntax<>("a share from 0 to 1, or a percentage such as 1%", Syntax::share);
  static final Syntax<String> SEPARATOR =
      new Syntax<>(
          "characters other than quotes and line breaks, 'tab', or an escape such as \\u0001",
          Syntax::separator);
  static final Syntax<FileFormat> FORMAT =
      new Syntax<>("parquet, orc, csv or jsonl", FileFormat::named);
  static final Syntax<StructType> SCHEMA =
      new Syntax<>("names and types, as in 'label int, tags array<string>'", Syntax::schema);
  static final Syntax<PartitionSpec> PARTITION =
      new Syntax<>(
          "distinct key=value pairs, such as dt=20260101,region=cn, whose values hold only letters,"
              + " digits, '_', '.' and '-'",
          PartitionSpec::parse);

  private final String expected;
  private final Function<String, T> parser;

  private Syntax(String expected, Function<String, T> parser) {
    this.expected = expected;
    this.parser = parser;
  }

  static Syntax<Integer> atLeast(int least) {
    return new Syntax<>(
        "a whole number of at least " + least,
        text -> require(Integer.parseInt(text) >= least, Integer.valueOf(text)));
  }

  static <E extends Enum<E>> Syntax<E> oneOf(Class<E> type) {
    return new Syntax<>(
        Stream.of(type.getEnumConstants())
            .map(Messages::name)
            .collect(joining(", "))
            .replaceFirst(", (\\w+)$", " or $1"),
        text -> Enum.valueOf(type, text.toUpperCase(Locale.ROOT)));
  }

  T parse(String text) {
    return parser.apply(text);
  }

  /** Completes the sentence "It takes ...". */
  String expected() {
    return expected;
  }

  private static Syntax<Double> number(String expected, DoublePredicate allowed) {
    return new Syntax<>(
        expected, text -> require(allowed.test(Double.parseDouble(text)), Double.valueOf(text)));
  }

  private static double share(String text) {
    double share = Double.parseDouble(text.replaceFirst("%$", "")) / (text.endsWith("%") ? 100 : 1);
    return require(share >= 0 && share <= 1, share);
  }

  private static String separator(String text) {
    if (text.matches("(?i)tab|\\\\t")) {
      return "\t";
    }
    String characters =
        text.matches("\\\\u\\p{XDigit}{4}")
            ? String.valueOf((char) Integer.parseInt(text.substring(2), 16))
            : text;
    return require(characters.matches("[^\"\r\n]+"), characters);
  }

  private static StructType schema(String ddl) {
    try {
      return ddl.isEmpty() ? new StructType() : StructType.fromDDL(ddl);
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw new IllegalArgumentException(e);
    }
  }

  private static <V> V require(boolean valid, V value) {
    if (!valid) {
      throw new IllegalArgumentException();
    }
    return value;
  }
}
