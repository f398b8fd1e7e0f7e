package io.featuregen.spark.text;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.job.Marks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/** JSON Lines files. Without a declared schema, a first pass over all lines finds the types. */
public final class JsonSource {
  private JsonSource() {}

  public static Dataset<Row> read(SparkSession spark, TextInput input, TextOptions options)
      throws IOException {
    List<TextFile> ranges = new ArrayList<>();
    for (TextFile file : input.files()) {
      requireLines(file, input.conf());
      ranges.addAll(input.split(file));
    }
    StructType columns =
        options.schema.isEmpty() && !ranges.isEmpty()
            ? infer(spark, input, ranges, options)
            : options.assumedSchema();
    return input.rows(
        ranges.stream().map(range -> new JsonRange(range, columns.fieldNames())).collect(toList()),
        columns);
  }

  private static StructType infer(
      SparkSession spark, TextInput input, List<TextFile> ranges, TextOptions options) {
    Broadcast<SerializableConfiguration> conf = input.broadcastConf();
    Map<String, JsonType> types = new LinkedHashMap<>();
    Frames.context(spark)
        .parallelize(ranges, input.tasks(ranges.size()))
        .map(range -> JsonRange.survey(range, conf.value().value()))
        .collect()
        .forEach(found -> found.forEach((name, type) -> types.merge(name, type, JsonType::merge)));
    List<StructField> fields = new ArrayList<>();
    types.forEach(
        (name, type) ->
            fields.add(
                DataTypes.createStructField(
                    name,
                    options.inputs.contains(name) ? type.commonest() : type.lossless(),
                    true)));
    return fields.isEmpty()
        ? options.assumedSchema()
        : Marks.data(new StructType(fields.toArray(new StructField[0])));
  }

  /** A JSON document would be nothing but bad rows, or worse, good ones without their commas. */
  private static void requireLines(TextFile file, Configuration conf) throws IOException {
    try (Lines lines = file.lines(conf)) {
      String first = "";
      while (first.isEmpty() && lines.next()) {
        first = lines.text.trim();
      }
      if (first.equals("{") || first.equals("[") || first.startsWith("[{")) {
        throw new FgException(
            file.name()
                + " is one JSON document, but JSON Lines has one object on each line. 'jq -c'"
                + " converts it.");
      }
    }
  }
}
