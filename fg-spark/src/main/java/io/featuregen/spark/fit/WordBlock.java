package io.featuregen.spark.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some words of one vocabulary in a single array, so that millions of words take little more than
 * their bytes.
 */
final class WordBlock implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int MAX_WORDS = 100_000;

  /** The index under which the vocabulary's words are counted in the current pass. */
  final int feature;

  private byte[] bytes = {};
  private int[] offsets = {0};
  private int size;

  private WordBlock(int feature) {
    this.feature = feature;
  }

  /**
   * Adds a word to the last block of a list. A new block is started if the last one is full or
   * belongs to another vocabulary.
   */
  static void append(List<WordBlock> blocks, int feature, byte[] word) {
    WordBlock last = blocks.isEmpty() ? null : blocks.get(blocks.size() - 1);
    if (last == null || last.feature != feature || last.size == MAX_WORDS) {
      last = new WordBlock(feature);
      blocks.add(last);
    }
    last.add(word);
  }

  static long count(List<WordBlock> blocks) {
    return blocks.stream().mapToLong(block -> block.size).sum();
  }

  Stream<String> words() {
    return IntStream.range(0, size)
        .mapToObj(i -> new String(bytes, offsets[i], offsets[i + 1] - offsets[i], UTF_8));
  }

  private void add(byte[] word) {
    int end = Math.addExact(offsets[size], word.length);
    bytes = end > bytes.length ? Arrays.copyOf(bytes, end + end / 8) : bytes;
    offsets =
        size + 1 == offsets.length
            ? Arrays.copyOf(offsets, Math.min(MAX_WORDS + 1, 2 * offsets.length))
            : offsets;
    System.arraycopy(word, 0, bytes, offsets[size], word.length);
    offsets[++size] = end;
  }
}
