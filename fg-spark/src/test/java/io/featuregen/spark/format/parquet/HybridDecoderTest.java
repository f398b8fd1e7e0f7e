package io.featuregen.spark.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HybridDecoderTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 8, 13, 24, 31})
  void readsWhatParquetJavaWrites(int width) throws IOException {
    int[] values = runsAndNoise(width);
    HybridDecoder decoder = decoderOf(values, width);
    int[] read = new int[values.length];

    for (int from = 0, to; from < values.length; from = to) {
      to = Math.min(values.length, from + random.nextInt(200));
      decoder.read(read, from, to);
    }

    assertThat(read).isEqualTo(values);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void countsTheLevelsThatItPassesOver(int width) throws IOException {
    int[] levels = runsAndNoise(width);
    HybridDecoder decoder = decoderOf(levels, width);

    for (int from = 0, to; from < levels.length; from = to) {
      to = Math.min(levels.length, from + random.nextInt(200));
      int level = random.nextInt(1 << width);
      assertThat(decoder.count(level, to - from))
          .isEqualTo(Arrays.stream(levels, from, to).filter(l -> l == level).count());
    }
  }

  /**
   * Nine repeats in a page of eight; two packed groups in the bytes of one; a value wider than one
   * bit.
   */
  @ParameterizedTest
  @CsvSource({"18,1", "5,85", "16,2"})
  void refusesARunThatDoesNotFit(byte header, byte data) throws IOException {
    HybridDecoder decoder = new HybridDecoder();
    decoder.reset(Arrays.copyOf(new byte[] {header, data}, 10), 0, 2, 1, 8);
    assertThatThrownBy(() -> decoder.read(new int[8], 0, 8))
        .hasMessageContaining("a page is damaged");
  }

  private int[] runsAndNoise(int width) {
    int[] values = new int[20_000];
    for (int i = 0; i < values.length; ) {
      int end = Math.min(values.length, i + (random.nextInt(40) == 0 ? random.nextInt(100) : 1));
      Arrays.fill(values, i, end, random.nextInt() >>> (Integer.SIZE - width));
      i = end;
    }
    return values;
  }

  private static HybridDecoder decoderOf(int[] values, int width) throws IOException {
    RunLengthBitPackingHybridEncoder encoder =
        new RunLengthBitPackingHybridEncoder(width, 64, 1 << 20, new HeapByteBufferAllocator());
    for (int value : values) {
      encoder.writeInt(value);
    }
    byte[] page = encoder.toBytes().toByteArray();
    HybridDecoder decoder = new HybridDecoder();
    decoder.reset(
        Arrays.copyOf(page, page.length + Long.BYTES), 0, page.length, width, values.length);
    return decoder;
  }
}
