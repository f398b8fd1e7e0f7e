package io.featuregen.core.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class NumberParserTest {
  /** The letters include the neighbours of the digits and of the point. */
  @Test
  void readsDecimalsAsJavaDoes() {
    Random random = new Random(1);
    String letters = "01234567890123456789..-/:é";
    for (int i = 0; i < 50_000; i++) {
      String text =
          random
              .ints(random.nextInt(11), 0, letters.length())
              .mapToObj(at -> letters.substring(at, at + 1))
              .collect(joining());
      Double expected = text.matches("-?(\\d+\\.?\\d*|\\.\\d+)") ? Double.valueOf(text) : null;
      assertThat(NumberParser.parseOrNull(text)).as(text).isEqualTo(expected);
    }
  }
}
