package io.featuregen.core.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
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

  @Test
  void wordsOfJava8AreTheSameAndAsWellGuarded() throws Throwable {
    MethodHandle get =
        UnsafeWords.access("getLong", MethodType.methodType(long.class, byte[].class, int.class));
    MethodHandle put =
        UnsafeWords.access(
            "putLong", MethodType.methodType(void.class, byte[].class, int.class, long.class));
    byte[] bytes = new byte[11];
    put.invoke(bytes, 3, 0x8877665544332211L);
    assertThat(bytes[3]).isEqualTo((byte) 0x11);
    assertThat((long) get.invoke(bytes, 2)).isEqualTo(LittleEndian.getLong(bytes, 2));
    for (int offset : new int[] {-1, 4, Integer.MAX_VALUE, Integer.MIN_VALUE}) {
      assertThatThrownBy(() -> get.invoke(bytes, offset))
          .isInstanceOf(ArrayIndexOutOfBoundsException.class)
          .hasMessageContaining("" + offset);
    }
  }
}
