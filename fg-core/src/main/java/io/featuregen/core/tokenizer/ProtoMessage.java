package io.featuregen.core.tokenizer;

import static java.util.Collections.emptyList;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The fields of a Protocol Buffers message, by number. Enough to read a SentencePiece model. */
final class ProtoMessage {
  private final Map<Integer, Long> numbers = new HashMap<>();
  private final Map<Integer, List<byte[]>> blocks = new HashMap<>();

  /** Throws an unchecked exception from {@link ByteBuffer} if the bytes are no message. */
  ProtoMessage(byte[] bytes) {
    ByteBuffer input = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    while (input.hasRemaining()) {
      long tag = varint(input);
      int field = (int) (tag >>> 3);
      switch ((int) tag & 7) {
        case 0:
          numbers.put(field, varint(input));
          break;
        case 1:
          numbers.put(field, input.getLong());
          break;
        case 2:
          blocks.computeIfAbsent(field, key -> new ArrayList<>()).add(block(input));
          break;
        case 5:
          numbers.put(field, (long) input.getInt());
          break;
        default:
          throw new BufferUnderflowException();
      }
    }
  }

  long number(int field, long fallback) {
    return numbers.getOrDefault(field, fallback);
  }

  List<byte[]> repeated(int field) {
    return blocks.getOrDefault(field, emptyList());
  }

  byte[] bytes(int field) {
    return repeated(field).isEmpty() ? new byte[0] : repeated(field).get(0);
  }

  private static byte[] block(ByteBuffer input) {
    long length = varint(input);
    if (length < 0 || length > input.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] block = new byte[(int) length];
    input.get(block);
    return block;
  }

  private static long varint(ByteBuffer input) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = input.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }
}
