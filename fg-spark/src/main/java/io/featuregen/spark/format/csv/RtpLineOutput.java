package io.featuregen.spark.format.csv;

import io.featuregen.core.plan.MergedLayout;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.format.text.LineWriter;
import io.featuregen.spark.format.text.TextValues;
import java.io.IOException;
import java.time.ZoneId;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The text file that EasyRec's RTPInput reads: semicolons between the columns, no header and no
 * quotes. The job has rejected what does not fit.
 */
public final class RtpLineOutput implements BatchWriter.Factory {
  private static final long serialVersionUID = 1L;

  private final SharedConf conf;
  private final StructType schema;
  private final ZoneId zone;

  public RtpLineOutput(JobScope scope, Binding binding) {
    conf = scope.sharedConf();
    schema = binding.storedSchema();
    zone = SparkSessions.timeZone(scope.spark());
  }

  @Override
  public String extension() {
    return ".csv";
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
          StringJoiner line = new StringJoiner(String.valueOf(MergedLayout.BETWEEN_COLUMNS));
          for (int i = 0; i < fields.length; i++) {
            Object value = row.get(i);
            line.add(value == null ? "" : texts[i].cell(value, fields[i].dataType()));
          }
          return line.toString();
        });
  }
}
