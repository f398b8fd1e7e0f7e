package io.featuregen.spark.format.jsonl;

import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.text.LineOutput;
import io.featuregen.spark.format.text.TextValues;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** JSON Lines as an output. Every column is in every line, null or not. */
public final class JsonOutput extends LineOutput {
  private static final long serialVersionUID = 1L;

  public JsonOutput(JobScope scope, Binding binding) {
    super(scope, binding, ".json");
  }

  @Override
  protected Function<List<@Nullable Object>, String> lineFormat(
      StructField[] fields, TextValues[] texts) {
    return row -> {
      StringBuilder json = new StringBuilder();
      for (int i = 0; i < fields.length; i++) {
        json.append(i == 0 ? '{' : ',');
        texts[i].appendMember(fields[i].name(), row.get(i), fields[i].dataType(), json);
      }
      return json.append('}').toString();
    };
  }
}
