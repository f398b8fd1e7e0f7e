package io.featuregen.spark.format.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.core.JsonParser;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.format.text.LineReader;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.MalformedRow;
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
  private final int batchRows;
  private final List<JsonColumn> columns = new ArrayList<>();
  private final Map<String, JsonColumn> byName = new HashMap<>();
  private final ValueBuffer kept = ValueBuffer.unbounded();
  private final List<String> errors = new ArrayList<>();
  private final Consumer<String> addError = errors::add;

  /**
   * The column for each key of {@link FlatObject}, indexed by the key's id minus one; null for a
   * key that is not read.
   */
  private final List<@Nullable JsonColumn> byKeyId = new ArrayList<>();

  JsonReader(JsonLines lines, List<JsonColumn.Plan> plans, int batchRows) {
    this.lines = lines;
    this.batchRows = batchRows;
    plans.forEach(
        plan -> columns.add(byName.computeIfAbsent(plan.field.name(), absent -> plan.newColumn())));
  }

  @Override
  public @Nullable InputBatch next() throws IOException {
    columns.forEach(JsonColumn::reset);
    kept.reset(ValueType.STRING);
    Map<Integer, MalformedRow> malformed = new HashMap<>();
    LineReader text = lines.lines();
    long limit = text.position() + BATCH_BYTES;
    while (kept.size() < batchRows
        && (kept.size() == 0 || text.position() < limit)
        && lines.next()) {
      errors.clear();
      String syntaxError = lines.parse(this);
      if (syntaxError != null || !errors.isEmpty()) {
        String error = syntaxError != null ? syntaxError : errors.get(0);
        malformed.put(
            kept.size(),
            new MalformedRow(
                text.location(text.number(), text.offset())
                    + " "
                    + error
                    + ". It reads "
                    + Messages.quote(new String(text.copy(), UTF_8))
                    + ".",
                null));
      }
      kept.addText(text.line(), text.start(), text.end());
      columns.forEach(JsonColumn::endRow);
    }
    if (kept.size() == 0) {
      return null;
    }
    InputBatch batch =
        new InputBatch(kept.size(), columns.stream().map(JsonColumn::finish).collect(toList()));
    malformed.forEach(batch::markMalformed);
    batch.keepLines(row -> Arrays.copyOfRange(kept.bytes(), kept.start(row), kept.end(row)));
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
      column.set(parser, addError);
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
        column.set(object, member, addError);
      } else {
        skip(object.name(key));
      }
    }
  }

  private void skip(String name) {
    if (name.equals(RejectFormat.LINE)) {
      errors.add(
          "was rejected before; replace it with the corrected content of " + RejectFormat.LINE);
    }
  }
}
