package io.featuregen.core.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class NumberTextTest {
  @Test
  void floatsAreShortestInTheirOwnWidth() {
    assertThat(
            Stream.of(0.1f, 5.2, 3.0, -0.0, 1e-7, 2e23, 1.0e10f, (double) 0.78f)
                .map(NumberText::of))
        .containsExactly(
            "0.1",
            "5.2",
            "3",
            "0",
            "0.0000001",
            "200000000000000000000000",
            "10000000000",
            "0.7799999713897705");
  }

  @Property(seed = "6")
  void integersAreWrittenInPlace(@ForAll long value) {
    ValueBuffer number = new ValueBuffer();
    number.reset(ValueType.INT64);
    number.addLong(value);
    ValueBuffer text = new ValueBuffer();
    NumberText.append(number, 0, text);
    text.endText();
    assertThat(text.stringAt(0)).isEqualTo(Long.toString(value));
  }
}
