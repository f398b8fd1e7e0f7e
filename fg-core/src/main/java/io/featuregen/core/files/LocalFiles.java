package io.featuregen.core.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;

/** A config on a Java file system, and the files beside it. */
public final class LocalFiles implements FileReader {
  private final Path config;
  private final FileSearch search = new FileSearch();

  public LocalFiles(Path config) {
    this.config = config;
  }

  public String readConfig() {
    return ConfigText.read(config.toString(), () -> Files.newInputStream(config));
  }

  @Override
  public byte[] read(String name) throws IOException {
    return search.read(name, candidate -> Files.readAllBytes(config.resolveSibling(candidate)));
  }

  /**
   * A reader that finds a file in the working directory, as TorchEasyRec does, before it asks
   * another.
   */
  public static FileReader inWorkingDirectoryOr(FileReader other) {
    return name ->
        isInWorkingDirectory(name) ? Files.readAllBytes(Paths.get(name)) : other.read(name);
  }

  public static boolean isInWorkingDirectory(String name) {
    return new File(name).isFile();
  }
}
