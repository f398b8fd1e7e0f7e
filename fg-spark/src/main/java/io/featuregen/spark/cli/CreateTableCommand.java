package io.featuregen.spark.cli;

import io.featuregen.core.FgHandler;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.maxcompute.OdpsSink;
import io.featuregen.spark.maxcompute.TableDefinition;
import io.featuregen.spark.maxcompute.TableName;
import io.featuregen.spark.report.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.types.StructType;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fg create-table}. */
@Command(
    name = "create-table",
    description =
        "Creates the MaxCompute table of a run without running it, as is advisable before parallel"
            + " backfills.",
    footer = {
      "",
      "Example:",
      "  fg create-table --config fg.json --input odps://shop/samples --output odps://shop/features"
          + " \\",
      "    --partitioned-by dt --lifecycle 30 --odps-endpoint \"$ODPS_ENDPOINT\""
    })
final class CreateTableCommand extends BaseCommand {
  @Mixin ConfigOptions config;
  @Mixin ShapeOptions shape;
  @Mixin InputOption input;
  @Mixin SourceOptions source;
  @Mixin TableOptions table;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "TARGET",
      order = 2,
      description = "odps://project/table")
  String output;

  @Option(
      names = "--partitioned-by",
      paramLabel = "KEY",
      split = ",",
      order = 4,
      description = "The partition columns. Default: the keys of --partition, or else the input's.")
  List<String> partitionKeys = new ArrayList<>();

  @Option(
      names = "--print-ddl",
      order = 5,
      description = "Print the statement instead of running it.")
  boolean print;

  @Override
  int run(Sessions sessions, Console console) throws IOException {
    TableName name = new TableName(output);
    PartitionValues partition = source.partition();
    FgHandler handler = config.draft(sessions, shape.bucketize());
    console.warnSome(handler.warnings(), "'fg check' lists all");
    Samples samples = source.open(input.location, sessions, handler, shape.reserves(handler));
    List<String> keys =
        !partitionKeys.isEmpty()
            ? partitionKeys
            : !partition.isEmpty() ? partition.keys() : samples.partitionKeys();
    StructType schema = shape.bind(samples, handler, keys).checked().outputSchema();
    if (print) {
      TableDefinition definition = new TableDefinition(name, schema, keys, table.lifecycle());
      definition.warnings().forEach(console::warn);
      console.result(definition.create());
    } else {
      PartitionValues created = partition.isEmpty() ? partition : partition.forTable(output, keys);
      new OdpsSink(
              name,
              created,
              source.endpoints(),
              table.permissions(),
              table.lifecycle(),
              console::warn)
          .createOnly(sessions.spark(), samples, schema, keys);
      console.result(name + " is ready, with " + Numbers.count(schema.size(), "column") + ".");
    }
    return OK;
  }
}
