package io.featuregen.spark.format.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.spark.format.JsonValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Holds the parser of flat objects to Jackson. */
class FlatObjectTest {
  private static final List<String> VALUES =
      List.of(
          "0 7 -7 -0 -0.0 007 1. .5 0.25 -12.5 1e5 1.5E3 123456789012345678 9223372036854775808 0.12345678901234567 1.2345678901234567891 null true false nul tru NaN - + \"\" \"a\" \"中文的很长的文本\" \"a\\\"b\" \"a,b}\" \"open [1] {}"
              .split(" "));
  private static final List<String> KEYS =
      List.of(
          "\"a\"", "\"ab\"", "\"\"", "\"a_rather_long_key\"", "\"a_rather_long_kez\"", "\"五个字的键\"");

  @Test
  void givesJacksonsMembersOrDeclines() {
    Random random = new Random(23);
    FlatObject object = new FlatObject();
    int parsed = 0;
    for (int i = 0; i < 50_000; i++) {
      StringBuilder text = new StringBuilder("{");
      for (int member = 0, count = 1 + random.nextInt(3); member < count; member++) {
        text.append(member == 0 ? "" : random.nextBoolean() ? "," : " , ")
            .append(pick(KEYS, random))
            .append(random.nextBoolean() ? ":" : ": ")
            .append(pick(VALUES, random));
      }
      text.append('}');
      if (random.nextInt(4) == 0) {
        text.deleteCharAt(1 + random.nextInt(text.length() - 1));
      }
      byte[] line = text.toString().trim().getBytes(UTF_8);
      // What follows a line in the buffer must not count.
      byte[] buffer =
          (text.toString().trim() + pick(List.of("\":1}     ", "ull}     ", ".5}      "), random))
              .getBytes(UTF_8);
      if (object.parse(buffer, 0, line.length)) {
        Map<String, Object> members = new LinkedHashMap<>();
        for (int member = 0; member < object.count; member++) {
          members.put(object.name(object.keyIds[member]), object.value(member));
          if (object.kind(member) == FlatObject.Kind.FRACTION
              || object.kind(member) == FlatObject.Kind.INTEGER) {
            assertThat(
                    object.kind(member) == FlatObject.Kind.INTEGER
                        ? (double) object.integers[member]
                        : object.fraction(member))
                .isEqualTo(Double.valueOf(object.value(member).toString()));
          }
        }
        assertThat(JsonValues.json(members))
            .isEqualTo(JsonValues.json(JsonValues.parse(text.toString())));
        parsed++;
      }
    }
    assertThat(parsed).isGreaterThan(5000);
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
