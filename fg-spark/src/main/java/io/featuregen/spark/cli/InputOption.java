package io.featuregen.spark.cli;

import picocli.CommandLine.Option;

/** The source of a command that cannot do without one. */
final class InputOption {
  @Option(
      names = "--input",
      required = true,
      paramLabel = "SOURCE",
      order = 1,
      description = "odps://project/table; table:db.name; or a file, folder, glob or Hadoop URI.")
  String location;
}
