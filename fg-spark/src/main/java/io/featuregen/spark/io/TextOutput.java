package io.featuregen.spark.io;

import io.featuregen.core.column.FieldType;
import io.featuregen.core.config.SequenceSpec;
import io.featuregen.core.graph.Feature;
import io.featuregen.core.text.Delimiter;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.job.FeatureJob;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Writes CSV and JSON Lines through Spark, with the options that keep every value whole. */
final class TextOutput {
  private TextOutput() {}

  static void writeJsonLines(FeatureJob job, Path folder) {
    writer(job.toDataset()).option("ignoreNullFields", false).json(folder.toString());
  }

  /** Lists are joined as TorchEasyRec reads them, and nested reserves become JSON. */
  static void writeCsv(FeatureJob job, Path folder) {
    Map<String, Feature> features = new HashMap<>();
    job.binding()
        .plan()
        .graph()
        .outputs()
        .forEach(feature -> features.put(feature.name(), feature));
    StructField[] fields = job.binding().outputSchema().fields();
    Column[] cells = new Column[fields.length];
    for (int i = 0; i < fields.length; i++) {
      Feature feature = i < job.binding().reserves().size() ? null : features.get(fields[i].name());
      cells[i] = cell(fields[i], feature).as(fields[i].name());
    }
    writer(job.toDataset().select(cells))
        .option("header", true)
        .option("escape", "\"")
        .option("ignoreLeadingWhiteSpace", false)
        .option("ignoreTrailingWhiteSpace", false)
        .csv(folder.toString());
  }

  private static DataFrameWriter<Row> writer(Dataset<Row> data) {
    return data.write()
        .option("timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXXXX")
        .option("timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS");
  }

  private static Column cell(StructField field, @Nullable Feature feature) {
    Column column = Frames.column(field.name());
    DataType type = field.dataType();
    if (!(type instanceof ArrayType || type instanceof MapType || type instanceof StructType)) {
      return type instanceof BinaryType ? functions.base64(column) : column;
    }
    if (feature == null) {
      return functions.to_json(column);
    }
    SequenceSpec sequence = feature.sequence();
    String name = Frames.quote(field.name());
    if (sequence == null) {
      return functions.expr(joined(name, feature.type()));
    }
    Column steps =
        functions.expr("transform(" + name + ", step -> " + joined("step", feature.type()) + ")");
    return functions.array_join(steps, sequence.delimiter().toString(), "");
  }

  private static String joined(String unit, FieldType type) {
    if (type.isSingle()) {
      return "cast(" + unit + " as string)";
    }
    String texts =
        type.isMap()
            ? "transform(map_entries(" + unit + "), pair -> concat(pair.key, ':', pair.value))"
            : "cast(" + unit + " as array<string>)";
    return "array_join(" + texts + ", '" + Delimiter.BETWEEN_VALUES + "')";
  }
}
