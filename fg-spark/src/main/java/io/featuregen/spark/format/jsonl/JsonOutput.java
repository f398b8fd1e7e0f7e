package io.featuregen.spark.format.jsonl;

import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.format.text.LineWriter;
import io.featuregen.spark.format.text.TextValues;
import java.io.IOException;
import java.time.ZoneId;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** JSON Lines as an output. Every column is in every line, null or not. */
public final class JsonOutput implements BatchWriter.Factory {
  private static final long serialVersionUID = 1L;

  private final SharedConf conf;
  private final StructType schema;
  private final ZoneId zone;

  public JsonOutput(JobScope scope, Binding binding) {
    conf = scope.sharedConf();
    schema = binding.storedSchema();
    zone = SparkSessions.timeZone(scope.spark());
  }

  @Override
  public String extension() {
    return ".json";
  }

  @Override
  public BatchWriter open(Path file) throws IOException {
    StructField[] fields = schema.fields();
    TextValues[] texts =
        Stream.of(fields)
            .map(field -> new TextValues(field.name(), zone))
            .toArray(TextValues[]::new);
    return new LineWriter(
        file,
        conf.get(),
        schema,
        row -> {
          StringBuilder json = new StringBuilder();
          for (int i = 0; i < fields.length; i++) {
            texts[i].appendMember(
                fields[i].name(),
                row.get(i),
                fields[i].dataType(),
                json.append(i == 0 ? '{' : ','));
          }
          return json.append('}').toString();
        });
  }
}
