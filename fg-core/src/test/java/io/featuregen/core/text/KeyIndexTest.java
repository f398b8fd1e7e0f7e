package io.featuregen.core.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeyIndexTest {
  private final Random random = new Random(23);

  /**
   * One index serves all batches, and every second batch refills the buffer with as many values as
   * before.
   */
  @Test
  void findsTheLastEqualValueOfTheRow() {
    KeyIndex index = new KeyIndex();
    ColumnBuffer column = new ColumnBuffer();
    ValueBuffer needle = new ValueBuffer();
    int hits = 0;
    for (int batch = 0; batch < 200; batch++) {
      Random lengths = new Random(batch / 2);
      int longest = 1 + lengths.nextInt(100);
      List<List<String>> rows = new ArrayList<>();
      column.reset(ValueType.STRING);
      for (int row = 0; row < 20; row++) {
        rows.add(Stream.generate(this::word).limit(lengths.nextInt(longest + 1)).toList());
        rows.get(row).forEach(column.values()::addString);
        column.endRow();
      }
      index.reset(column);
      for (int search = 0; search < 200; search++) {
        int row = search / 10;
        needle.reset(ValueType.STRING);
        needle.addString(word());
        int expected = rows.get(row).lastIndexOf(needle.stringAt(0));
        assertThat(index.lastIndexOf(row, needle, 0))
            .isEqualTo(expected < 0 ? -1 : column.start(row) + expected);
        hits += expected < 0 ? 0 : 1;
      }
    }
    assertThat(hits).isBetween(4_000, 36_000);
  }

  private String word() {
    return "k".repeat(3 * random.nextInt(8)) + (random.nextInt(10) == 0 ? "" : random.nextInt(8));
  }
}
