package io.featuregen.spark.format.text;

import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.format.BatchWriter;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** An output format with a line for each row. */
public abstract class LineOutput implements BatchWriter.Factory {
  private static final long serialVersionUID = 1L;

  private final String extension;
  private final SharedConf conf;
  private final StructType schema;
  private final ZoneId zone;

  protected LineOutput(JobScope scope, BoundJob bound, String extension) {
    this.extension = extension;
    conf = scope.sharedConf();
    schema = bound.storedSchema();
    zone = SparkSessions.timeZone(scope.spark());
  }

  /**
   * Creates the line format for one output file. {@code texts} has a text converter for each
   * column.
   */
  protected abstract LineFormat lineFormat(StructField[] fields, TextValues[] texts);

  protected Optional<String> header(StructField[] fields) {
    return Optional.empty();
  }

  @Override
  public final String extension() {
    return extension;
  }

  @Override
  public final BatchWriter open(Path file) throws IOException {
    StructField[] fields = schema.fields();
    TextValues[] texts =
        Stream.of(fields)
            .map(field -> new TextValues(field.name(), zone))
            .toArray(TextValues[]::new);
    LineWriter writer = new LineWriter(file, conf.get(), schema, lineFormat(fields, texts));
    Optional<String> header = header(fields);
    if (header.isPresent()) {
      writer.writeLine(header.get());
    }
    return writer;
  }
}
