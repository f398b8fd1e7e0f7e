package io.featuregen.core.files;

import java.io.File;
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

  /**
   * Returns a reader that takes a file from {@code folder} if it is there, and asks {@code other}
   * if not.
   */
  public static FileReader inFolderOr(Path folder, FileReader other) {
    return name -> isIn(folder, name) ? Files.readAllBytes(folder.resolve(name)) : other.read(name);
  }

  /**
   * Whether a name, which may be any text, is that of a file when it is resolved against {@code
   * folder}.
   */
  public static boolean isIn(Path folder, String name) {
    File file = new File(name);
    return (file.isAbsolute() ? file : new File(folder.toAbsolutePath().toFile(), name)).isFile();
  }
}
