package io.featuregen.core.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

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
}
