package io.featuregen.spark.cli;

import picocli.CommandLine.Option;

/** The source of a command that cannot do without one. */
final class InputOption {
  @Option(
      names = "--input",
      required = true,
      paramLabel = "SOURCE",
      order = 1,
      description = "A file, folder, glob or Hadoop URI; table:db.name; or odps://project/table.")
  String location;
}
