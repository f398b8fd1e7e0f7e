package io.featuregen.spark.format.csv;

import io.featuregen.core.plan.MergedLayout;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.text.LineOutput;
import io.featuregen.spark.format.text.TextValues;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The text file that EasyRec's RTPInput reads: semicolons between the columns, no header and no
 * quotes. The job has rejected what does not fit.
 */
public final class RtpLineOutput extends LineOutput {
  private static final long serialVersionUID = 1L;

  public RtpLineOutput(JobScope scope, Binding binding) {
    super(scope, binding, ".csv");
  }

  @Override
  protected Function<List<@Nullable Object>, String> lineFormat(
      StructField[] fields, TextValues[] texts) {
    return row -> {
      StringJoiner line = new StringJoiner(String.valueOf(MergedLayout.BETWEEN_COLUMNS));
      for (int i = 0; i < fields.length; i++) {
        Object value = row.get(i);
        line.add(value == null ? "" : texts[i].cell(value, fields[i].dataType()));
      }
      return line.toString();
    };
  }
}
