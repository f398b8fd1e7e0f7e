package io.featuregen.spark.format.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.core.JsonParser;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.format.text.LineReader;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.MalformedRow;
import io.featuregen.spark.task.RowBatchLimit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a range of a JSON Lines file into columns. Members that nothing reads are skipped. */
final class JsonReader implements BatchReader, JsonLines.Members {
  private static final int BATCH_BYTES = 4 << 20;

  private final JsonLines lines;
  private final RowBatchLimit limit;

  /** The names of the batch's columns, in order. A name may occur twice. */
  private final List<String> names;

  private final Map<String, JsonColumn> byName = new HashMap<>();

  /** The lines of the batch, each followed by the strings that Jackson decoded from it. */
  private final ValueBuffer text = ValueBuffer.unbounded();

  /** For each row, the index of its line in {@link #text}. */
  private final ValueBuffer lineIndexes = ValueBuffer.unbounded();

  // The row being read, and what to add to an offset in its line to get the offset in `text`.
  private int row;
  private int shift;

  private final List<String> errors = new ArrayList<>();
  private final Consumer<String> addError = errors::add;

  /**
   * The column for each key of {@link FlatObject}, indexed by the key's id minus one; null for a
   * key that is not read.
   */
  private final List<@Nullable JsonColumn> byKeyId = new ArrayList<>();

  JsonReader(JsonLines lines, List<JsonColumn.Plan> plans, int batchRows) {
    this.lines = lines;
    this.limit = new RowBatchLimit(batchRows, BATCH_BYTES);
    names = plans.stream().map(plan -> plan.field.name()).collect(toList());
    plans.forEach(
        plan -> byName.computeIfAbsent(plan.field.name(), absent -> plan.newColumn(text)));
  }

  @Override
  public @Nullable InputBatch next() throws IOException {
    text.reset(ValueType.STRING);
    lineIndexes.reset(ValueType.INT32);
    Map<Integer, MalformedRow> malformed = new HashMap<>();
    LineReader line = lines.lines();
    long start = line.position();
    for (row = 0; !limit.isReached(row, line.position() - start) && lines.next(); row++) {
      lineIndexes.addLong(text.size());
      text.addText(line.line(), line.start(), line.end());
      shift = text.start(text.size() - 1) - line.start();
      errors.clear();
      String syntaxError = lines.parse(this);
      if (syntaxError != null || !errors.isEmpty()) {
        String error = syntaxError != null ? syntaxError : errors.get(0);
        malformed.put(
            row,
            new MalformedRow(
                line.location(line.number(), line.offset())
                    + " "
                    + error
                    + ". It reads "
                    + Messages.quote(new String(line.copy(), UTF_8))
                    + ".",
                null));
      }
    }
    if (row == 0) {
      return null;
    }
    Map<String, BatchColumn> finished = new HashMap<>();
    byName.forEach((name, column) -> finished.put(name, column.finish(row)));
    InputBatch batch = new InputBatch(row, names.stream().map(finished::get).collect(toList()));
    malformed.forEach(batch::markMalformed);
    batch.keepLines(this::copyOfLine);
    return batch;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  @Override
  public void accept(String name, JsonParser parser) throws IOException {
    JsonColumn column = byName.get(name);
    if (column != null) {
      column.set(row, parser, addError);
    } else {
      skip(name);
      parser.skipChildren();
    }
  }

  @Override
  public void acceptAll(FlatObject object) {
    for (int member = 0; member < object.count; member++) {
      int key = object.keyIds[member];
      while (byKeyId.size() < key) {
        byKeyId.add(byName.get(object.name(byKeyId.size() + 1)));
      }
      JsonColumn column = byKeyId.get(key - 1);
      if (column != null) {
        column.set(row, object, member, shift, addError);
      } else {
        skip(object.name(key));
      }
    }
  }

  private byte[] copyOfLine(int ofRow) {
    int index = (int) lineIndexes.longAt(ofRow);
    return Arrays.copyOfRange(text.bytes(), text.start(index), text.end(index));
  }

  private void skip(String name) {
    if (name.equals(RejectFormat.LINE)) {
      errors.add(
          "was rejected before; replace it with the corrected content of " + RejectFormat.LINE);
    }
  }
}
