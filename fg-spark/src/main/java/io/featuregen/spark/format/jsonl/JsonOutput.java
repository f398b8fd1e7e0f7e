package io.featuregen.spark.format.jsonl;

import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.text.LineFormat;
import io.featuregen.spark.format.text.LineOutput;
import io.featuregen.spark.format.text.TextValues;
import org.apache.spark.sql.types.StructField;

/** Writes JSON Lines output. Every column is in every line, null or not. */
public final class JsonOutput extends LineOutput {
  private static final long serialVersionUID = 1L;

  public JsonOutput(JobScope scope, BoundJob bound) {
    super(scope, bound, ".json");
  }

  @Override
  protected LineFormat lineFormat(StructField[] fields, TextValues[] texts) {
    return new JsonLineFormat(fields, texts);
  }
}
