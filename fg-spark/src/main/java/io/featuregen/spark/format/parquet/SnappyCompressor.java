package io.featuregen.spark.format.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Compresses a page in one call. Hadoop's streams would copy it several times. */
@SuppressWarnings("deprecation") // The page store of Parquet 1.12 takes no other type.
final class SnappyCompressor extends CodecFactory.BytesCompressor {
  private final BucketIdCompressor ids = new BucketIdCompressor();
  private byte[] output = {};

  /** Compresses a page. A page that lies in one padded array, as ours do, is not copied at all. */
  @Override
  @SuppressWarnings("ByteBufferBackingArray") // Padded pages wrap a whole array.
  public BytesInput compress(BytesInput page) throws IOException {
    ByteBuffer input = PageCodecs.padded(page);
    int room = Snappy.maxCompressedLength(input.remaining());
    output = output.length < room ? new byte[room] : output;
    int size = ids.compress(input.array(), input.position(), input.limit(), output);
    if (size == BucketIdCompressor.DECLINED) {
      size = Snappy.compress(input.array(), input.position(), input.remaining(), output, 0);
    }
    return BytesInput.from(output, 0, size);
  }

  @Override
  public CompressionCodecName getCodecName() {
    return CompressionCodecName.SNAPPY;
  }

  @Override
  public void release() {}
}
