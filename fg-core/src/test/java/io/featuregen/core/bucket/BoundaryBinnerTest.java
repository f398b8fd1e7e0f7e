package io.featuregen.core.bucket;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoundaryBinnerTest {
  private static final float[] EDGE_CASES = {
    Float.NEGATIVE_INFINITY,
    -Float.MAX_VALUE,
    -1.5f,
    -Float.MIN_VALUE,
    -0f,
    0f,
    Float.MIN_VALUE,
    1f,
    Math.nextUp(1f),
    Float.MAX_VALUE,
    Float.POSITIVE_INFINITY
  };

  @Test
  void theBucketIsTheNumberOfBoundariesAtOrBelowTheValue() {
    Random random = new Random(1);
    ValueBuffer values = new ValueBuffer();
    values.reset(ValueType.FLOAT);
    for (float value : EDGE_CASES) {
      values.addDouble(value);
    }
    for (int round = 0; round < 500; round++) {
      float[] boundaries = new float[1 + random.nextInt(20)];
      for (int i = 0; i < boundaries.length; i++) {
        boundaries[i] = EDGE_CASES[random.nextInt(EDGE_CASES.length)];
      }
      Arrays.sort(boundaries);
      long[] buckets = new long[values.size()];

      new BoundaryBinner(boundaries).binRange(values, 0, values.size(), buckets, 0);

      for (int i = 0; i < buckets.length; i++) {
        float value = EDGE_CASES[i];
        assertThat(buckets[i])
            .as("%s in %s", value, Arrays.toString(boundaries))
            .isEqualTo(
                IntStream.range(0, boundaries.length).filter(b -> boundaries[b] <= value).count());
      }
    }
  }
}
