package io.featuregen.core.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LittleEndianTest {
  @Test
  void wordsAgreeWithByteBuffer() {
    Random random = new Random(1);
    assertThat(UnsafeWords.isSupported()).isTrue();
    for (int offset = 0; offset <= 16; offset++) {
      long value = random.nextLong();
      byte[] expected =
          ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN).putLong(offset, value).array();
      byte[] put = new byte[24];
      LittleEndian.putLong(put, offset, value);
      assertThat(put).isEqualTo(expected);
      assertThat(LittleEndian.getLong(expected, offset)).isEqualTo(value);
    }
  }

  @Test
  void boundsAreChecked() {
    for (int offset : new int[] {-1, 4, Integer.MAX_VALUE, Integer.MIN_VALUE}) {
      assertThatThrownBy(() -> LittleEndian.getLong(new byte[11], offset))
          .isInstanceOf(IndexOutOfBoundsException.class)
          .hasMessageContaining("" + offset);
      assertThatThrownBy(() -> LittleEndian.putLong(new byte[11], offset, 0))
          .isInstanceOf(IndexOutOfBoundsException.class)
          .hasMessageContaining("" + offset);
    }
  }
}
