package io.featuregen.core.column;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MismatchTest {
  @Test
  void bothWaysFindTheFirstByteThatDiffers() {
    byte[] left = new byte[80];
    new Random(23).nextBytes(left);
    for (int changed = 0; changed < 75; changed++) {
      byte[] right = Arrays.copyOfRange(left, 5, left.length);
      right[changed]++;
      for (int length = 0; length <= right.length; length++) {
        assertThat(Mismatch.commonPrefix(left, 5, right, 0, length))
            .isEqualTo(Mismatch.byWords(left, 5, right, 0, length))
            .isEqualTo(Math.min(changed, length));
      }
    }
  }
}
