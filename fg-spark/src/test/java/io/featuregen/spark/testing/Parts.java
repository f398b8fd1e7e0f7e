package io.featuregen.spark.testing;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds the data files of an output. */
public final class Parts {
  private Parts() {}

  public static List<Path> in(Path folder) {
    return Stream.of(folder.toFile().listFiles())
        .map(File::toPath)
        .filter(file -> file.getFileName().toString().startsWith("part-"))
        .sorted()
        .toList();
  }
}
