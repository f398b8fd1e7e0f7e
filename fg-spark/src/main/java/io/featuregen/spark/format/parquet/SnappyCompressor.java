package io.featuregen.spark.format.parquet;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Compresses a page in one call. Hadoop's streams would copy it several times. */
@SuppressWarnings("deprecation") // The page store of Parquet 1.12 takes no other type.
final class SnappyCompressor extends CodecFactory.BytesCompressor {
  private final PageBytes input = new PageBytes();
  private final OutputStream toInput =
      new OutputStream() {
        @Override
        public void write(int value) {
          input.withRoom(1).put((byte) value);
        }

        @Override
        public void write(byte[] bytes, int from, int length) {
          input.put(bytes, from, from + length);
        }
      };
  private byte[] output = {};

  @Override
  public BytesInput compress(BytesInput page) throws IOException {
    input.reset();
    page.writeAllTo(toInput);
    int room = Snappy.maxCompressedLength(input.size());
    output = output.length < room ? new byte[room] : output;
    return BytesInput.from(output, 0, Snappy.compress(input.array(), 0, input.size(), output, 0));
  }

  @Override
  public CompressionCodecName getCodecName() {
    return CompressionCodecName.SNAPPY;
  }

  @Override
  public void release() {}
}
