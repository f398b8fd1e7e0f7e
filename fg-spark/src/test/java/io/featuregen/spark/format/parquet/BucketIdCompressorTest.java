package io.featuregen.spark.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.column.LittleEndian;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xerial.snappy.Snappy;

class BucketIdCompressorTest {
  private static final int FROM = 3;

  private final Random random = new Random(23);
  private final BucketIdCompressor compressor = new BucketIdCompressor();

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 70_000, 1_000_000, 1 << 24})
  void theLibraryDecompressesWhatItWrites(int buckets) throws IOException {
    for (int i = 0; i < 30; i++) {
      byte[] page =
          page(
              random.nextInt(40), 1000 + random.nextInt(20_000), buckets, 2 + random.nextInt(1000));
      byte[] output = new byte[Snappy.maxCompressedLength(page.length - FROM)];
      int size = compressor.compress(page, FROM, page.length, output);
      byte[] content = Arrays.copyOfRange(page, FROM, page.length);
      assertThat(Snappy.uncompress(Arrays.copyOf(output, size))).isEqualTo(content);
      assertThat(size).isLessThan(Snappy.compress(content).length * 3 / 2);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {-1, 1 << 24, 1L << 40})
  void declinesAPageWithAnotherNumberAnywhere(long other) {
    for (int index : new int[] {110, 1000, 1999}) {
      byte[] page = page(0, 2000, 10, 50);
      LittleEndian.putLong(page, FROM + index * Long.BYTES, other);
      byte[] output = new byte[2 * page.length];
      assertThat(compressor.compress(page, FROM, page.length, output))
          .isEqualTo(BucketIdCompressor.DECLINED);
    }
  }

  /**
   * Levels and then ids. About once in {@code rarity} ids, a stretch of earlier ids is repeated.
   */
  private byte[] page(int levelBytes, int count, int buckets, int rarity) {
    byte[] page = new byte[FROM + levelBytes + count * Long.BYTES];
    random.nextBytes(page);
    long[] ids = new long[count];
    for (int i = 0, distance = 0, left = 0; i < count; i++, left--) {
      if (i > 0 && random.nextInt(rarity) == 0) {
        distance = 1 + random.nextInt(random.nextBoolean() ? i : Math.min(i, 20));
        left = random.nextInt(100);
      }
      ids[i] = left > 0 ? ids[i - distance] : random.nextInt(buckets);
      LittleEndian.putLong(page, FROM + levelBytes + i * Long.BYTES, ids[i]);
    }
    return page;
  }
}
