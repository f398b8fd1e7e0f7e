package io.featuregen.core.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DelimiterScanTest {
  /** Texts of up to 200 bytes, dense and sparse in delimiters, cross every block boundary. */
  @ParameterizedTest
  @ValueSource(strings = {";", ";;", "，", "\u0001", ";a"})
  void findsWhatASearchByteByByteFinds(String separator) {
    Random random = new Random(separator.hashCode());
    Delimiter delimiter = Delimiter.separator(separator);
    DelimiterScan scan = new DelimiterScan(delimiter);
    List<String> rare = List.of(separator, "\u001d", ";", "（", "\0", ":");
    ValueBuffer values = new ValueBuffer();
    for (int batch = 0; batch < 200; batch++) {
      values.reset(ValueType.STRING);
      int rarity = 1 + random.nextInt(100);
      for (int count = random.nextInt(5); count > 0; count--) {
        values.addString(
            Stream.generate(
                    () -> random.nextInt(rarity) > 0 ? "a" : rare.get(random.nextInt(rare.size())))
                .limit(random.nextInt(200))
                .collect(joining()));
      }
      scan.scan(batch % 2 == 0 ? values : spreadOut(values, separator));
      for (int i = 0; i < values.size(); i++) {
        checkSplit(scan, delimiter, values, i, random.nextBoolean(), random.nextInt(30));
        for (int from = values.start(i); from <= values.end(i); from++) {
          int expected = firstDelimiter(values, from, values.end(i), separator);
          assertThat(delimiter.find(values, from, values.end(i))).isEqualTo(expected);

          assertThat(delimiter.mayOccurIn(values, i) || expected == values.end(i)).isTrue();
        }
      }
    }
  }

  /** Moves the values far apart, as those of a dictionary are, with delimiters between them. */
  private static ValueBuffer spreadOut(ValueBuffer values, String separator) {
    List<String> texts = IntStream.range(0, values.size()).mapToObj(values::stringAt).toList();
    String gap = separator.repeat(1000);
    values.resetToBorrow((String.join(gap, texts) + gap).getBytes(UTF_8));
    int start = 0;
    for (String text : texts) {
      values.addRange(start, start + text.getBytes(UTF_8).length);
      start += (text + gap).getBytes(UTF_8).length;
    }
    return values;
  }

  private static void checkSplit(
      DelimiterScan scan,
      Delimiter delimiter,
      ValueBuffer values,
      int index,
      boolean keepEmpty,
      int limit) {
    List<String> expected = new ArrayList<>();
    int to = values.end(index);
    for (int from = values.start(index); from <= to; ) {
      int found = delimiter.find(values, from, to);
      if (keepEmpty || found > from) {
        expected.add(new String(values.bytes(), from, found - from, UTF_8));
      }
      from = delimiter.skip(values, found, to);
    }
    ValueBuffer parts = new ValueBuffer();
    parts.resetToBorrow(values);
    assertThat(scan.split(index, keepEmpty, limit, parts)).isEqualTo(expected.size() <= limit);
    assertThat(IntStream.range(0, parts.size()).mapToObj(parts::stringAt))
        .containsExactlyElementsOf(expected.subList(0, Math.min(limit, expected.size())));
  }

  private static int firstDelimiter(ValueBuffer values, int from, int to, String separator) {
    String rest = new String(values.bytes(), from, to - from, ISO_8859_1) + "\u001d";
    int own = rest.indexOf(new String(separator.getBytes(UTF_8), ISO_8859_1));
    return from + Math.min(rest.indexOf('\u001d'), own < 0 ? Integer.MAX_VALUE : own);
  }
}
