package io.featuregen.spark.format.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.text.Utf8;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.RejectSink;
import io.featuregen.spark.format.JsonValues;
import io.featuregen.spark.storage.Storage;
import io.featuregen.spark.task.InputBatch;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rejected rows of a JSON Lines input: each object with the reason as its first member.
 * A line that is not an object is kept whole, as a string.
 */
final class JsonRejects implements RejectFormat {
  private static final long serialVersionUID = 1L;

  @Override
  public String extension() {
    return ".jsonl";
  }

  @Override
  public boolean needsAllColumns() {
    return false;
  }

  @Override
  public RejectSink.Writer open(Path file, Configuration conf, StructType schema)
      throws IOException {
    OutputStream output = new BufferedOutputStream(Storage.of(file, conf).create(file));
    return new RejectSink.Writer() {
      @Override
      public void write(InputBatch batch, SortedMap<Integer, String> reasons) throws IOException {
        for (Map.Entry<Integer, String> row : reasons.entrySet()) {
          write(batch, row.getKey(), row.getValue());
        }
      }

      private void write(InputBatch batch, int row, String reason) throws IOException {
        output.write(withReason(requireNonNull(batch.line(row)), reason).getBytes(UTF_8));
        output.write('\n');
      }

      @Override
      public void close() throws IOException {
        output.close();
      }
    };
  }

  private static String withReason(byte[] bytes, String reason) {
    String line = new String(bytes, UTF_8);
    Object parsed;
    try {
      parsed = Utf8.isValid(bytes, 0, bytes.length) ? JsonValues.parse(line) : line;
    } catch (IllegalArgumentException e) {
      parsed = line;
    }
    Map<Object, @Nullable Object> members = new LinkedHashMap<>();
    members.put(REASON, reason);
    // Half of a surrogate pair would not survive being written again.
    boolean keptAsObject =
        parsed instanceof Map && UTF_8.newEncoder().canEncode(JsonValues.json(parsed));
    (keptAsObject ? (Map<?, ?>) requireNonNull(parsed) : Collections.singletonMap(LINE, line))
        .forEach(members::putIfAbsent);
    return JsonValues.json(members);
  }
}
