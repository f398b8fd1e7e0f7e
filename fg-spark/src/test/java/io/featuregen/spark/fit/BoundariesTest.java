package io.featuregen.spark.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoundariesTest {
  @Test
  void usesEveryBucketAndNeverCutsOnAValue() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      Distribution values = new Distribution();
      int distinct = 2 + random.nextInt(40);
      IntStream.range(0, distinct)
          .forEach(
              value ->
                  values.add(
                      value, 1 + (long) Math.pow(10, 4 * Math.pow(random.nextDouble(), 4)), true));
      int buckets = 2 + random.nextInt(20);
      List<Float> boundaries = Boundaries.of(values, buckets);
      assertThat(boundaries)
          .hasSize(Math.min(distinct, buckets) - 1)
          .isSorted()
          .doesNotHaveDuplicates()
          .allMatch(boundary -> boundary % 1 == 0.5f);
      long total = values.ranges().stream().mapToLong(range -> range.count).sum();
      values.ranges().stream()
          .filter(range -> buckets > 2 && 2 * range.count > total)
          .forEach(
              frequent ->
                  assertThat(boundaries)
                      .containsAll(
                          Stream.of(frequent.low - 0.5f, frequent.low + 0.5f)
                              .filter(edge -> edge > 0 && edge < distinct - 1)
                              .toList()));
    }
  }

  @Test
  void adjacentFloatsStayApart() {
    Distribution values = new Distribution();
    values.add(1f, 1, true);
    values.add(Math.nextUp(1f), 1, true);
    assertThat(Boundaries.of(values, 2)).containsExactly(Math.nextUp(1f));
  }
}
