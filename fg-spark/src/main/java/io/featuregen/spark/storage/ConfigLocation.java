package io.featuregen.spark.storage;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.files.ConfigText;
import io.featuregen.core.files.FileReader;
import io.featuregen.core.files.FileSearch;
import io.featuregen.core.files.LocalFiles;
import io.featuregen.core.text.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A config at a local path or a Hadoop URI, and the files beside it. */
public final class ConfigLocation implements FileReader {
  private static final Pattern HAS_SCHEME = Pattern.compile("[a-zA-Z][\\w+.-]+:/.*");

  private final String location;
  private final Supplier<Configuration> hadoop;
  private final java.nio.file.Path workingDirectory;
  private final FileSearch search = new FileSearch();

  /**
   * A location without a scheme is local, also on a cluster, because Spark puts the files of {@code
   * --files} on the driver's disk.
   */
  public ConfigLocation(
      String location, java.nio.file.Path workingDirectory, Supplier<Configuration> hadoop) {
    this.location = location;
    this.workingDirectory = workingDirectory;
    this.hadoop = hadoop;
  }

  /** Returns the config's location as an absolute Hadoop path. */
  public Path resolve() throws IOException {
    return Storage.resolve(
        hasScheme(location) ? location : "file:" + local(location).toAbsolutePath(), hadoop.get());
  }

  public static boolean hasScheme(String location) {
    return HAS_SCHEME.matcher(location).matches();
  }

  public String text() {
    return ConfigText.read(location, () -> open(location));
  }

  /** Compiles the config into a handler whose problems have not yet been checked. */
  public FgHandler draft(FgOptions options) {
    return FgHandler.draft(text(), this, options);
  }

  @Override
  public byte[] read(String name) throws IOException {
    return search.read(
        name,
        candidate -> {
          try (InputStream input = open(beside(candidate))) {
            return Bytes.readAll(input);
          }
        });
  }

  @Override
  public FileReader workingDirectoryFirst() {
    return LocalFiles.inFolderOr(workingDirectory, this);
  }

  /** Whether the working directory holds a file of this name. */
  public boolean isInWorkingDirectory(String name) {
    return LocalFiles.isIn(workingDirectory, name);
  }

  /** The location of a file that the config names. */
  public String beside(String name) {
    return hasScheme(name) || name.startsWith("/")
        ? name
        : location.substring(0, location.lastIndexOf('/') + 1) + name;
  }

  /** The config's location in a form that holds in any working directory. */
  public String absolute() {
    return absolute(location);
  }

  /**
   * Where a file that the config names has been found. The name stays as it is if the working
   * directory has that very file.
   */
  public String locate(String name, FgHandler handler) {
    boolean inWorkingDirectory =
        isInWorkingDirectory(name)
            && (handler.pipeline().isPresent()
                || absolute(name).equals(absolute(beside(search.pathOf(name)))));
    return inWorkingDirectory ? name : absolute(beside(search.pathOf(name)));
  }

  private String absolute(String file) {
    return hasScheme(file) ? file : local(file).toAbsolutePath().normalize().toString();
  }

  private java.nio.file.Path local(String file) {
    return workingDirectory.resolve(file);
  }

  private InputStream open(String file) throws IOException {
    if (!hasScheme(file)) {
      return Files.newInputStream(local(file));
    }
    Path path = new Path(file);
    return Storage.of(path, hadoop.get()).open(path);
  }
}
