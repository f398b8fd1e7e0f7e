package io.featuregen.core.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LittleEndianTest {
  @Test
  void theFastAndTheJava8AccessesAgreeWithByteBuffer() {
    Random random = new Random(1);
    for (int offset = 0; offset <= 16; offset++) {
      long value = random.nextLong();
      byte[] expected =
          ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN).putLong(offset, value).array();
      byte[] put = new byte[24];
      byte[] spread = new byte[24];

      LittleEndian.putLong(put, offset, value);
      LittleEndian.spreadLong(spread, offset, value);

      assertThat(put).isEqualTo(expected);
      assertThat(spread).isEqualTo(expected);
      assertThat(LittleEndian.getLong(expected, offset)).isEqualTo(value);
      assertThat(LittleEndian.assembleLong(expected, offset)).isEqualTo(value);
    }
  }

  @Test
  void boundsAreChecked() {
    assertThatThrownBy(() -> LittleEndian.getLong(new byte[8], 1))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> LittleEndian.putLong(new byte[8], 1, 0))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
