package io.featuregen.spark.parquet;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.text.TextMap;
import java.nio.ByteBuffer;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;

/** Text values. */
final class TextValues implements PageValues {
  private final Values texts = new Values();
  private int plainBytes;
  private TextMap dictionary = new TextMap();

  @Override
  public void add(Values source, int from, int to) {
    for (int i = from; i < to; i++) {
      texts.add(source, i);
      plainBytes += Integer.BYTES + source.length(i);
    }
  }

  @Override
  public int count() {
    return texts.size();
  }

  @Override
  public int plainBytes() {
    return plainBytes;
  }

  @Override
  public void putPlain(PageBytes page) {
    ByteBuffer buffer = page.withRoom(plainBytes);
    for (int i = 0; i < texts.size(); i++) {
      buffer.putInt(texts.length(i)).put(texts.bytes(), texts.start(i), texts.length(i));
    }
  }

  @Override
  public void updateStatistics(Statistics<?> statistics) {
    int min = 0;
    int max = 0;
    for (int i = 1; i < texts.size(); i++) {
      if (compare(i, min) < 0) {
        min = i;
      } else if (compare(i, max) > 0) {
        max = i;
      }
    }
    if (texts.size() > 0) {
      statistics.updateStats(
          Binary.fromReusedByteArray(texts.bytes(), texts.start(min), texts.length(min)));
      statistics.updateStats(
          Binary.fromReusedByteArray(texts.bytes(), texts.start(max), texts.length(max)));
    }
  }

  @Override
  public void lookUp(int from, int to, int[] ids) {
    for (int i = from; i < to; i++) {
      ids[i] = dictionary.intern(texts, i);
    }
  }

  @Override
  public int dictionarySize() {
    return dictionary.size();
  }

  @Override
  public int dictionaryBytes() {
    return dictionary.size() * Integer.BYTES + dictionary.textBytes();
  }

  @Override
  public void putDictionary(PageBytes page, int size) {
    for (int entry = 0; entry < size; entry++) {
      byte[] key = dictionary.keyBytes(entry);
      page.withRoom(Integer.BYTES + key.length).putInt(key.length).put(key);
    }
  }

  @Override
  public void clearPage() {
    texts.reset(ValueType.STRING);
    plainBytes = 0;
  }

  @Override
  public void clearDictionary() {
    dictionary = new TextMap();
  }

  /** Compares unsigned bytes, eight at a time. */
  private int compare(int left, int right) {
    int common = Math.min(texts.length(left), texts.length(right));
    for (int at = 0; at < common; at += Long.BYTES) {
      long one = texts.word(texts.start(left) + at);
      long other = texts.word(texts.start(right) + at);
      int equalBytes = Long.numberOfTrailingZeros(one ^ other) / Byte.SIZE;
      if (equalBytes < Math.min(Long.BYTES, common - at)) {
        return Long.compareUnsigned(Long.reverseBytes(one), Long.reverseBytes(other));
      }
    }
    return texts.length(left) - texts.length(right);
  }
}
