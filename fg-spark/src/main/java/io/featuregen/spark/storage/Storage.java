package io.featuregen.spark.storage;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Bytes;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Hadoop's file systems, with the differences of the local one evened out. */
public final class Storage {
  private Storage() {}

  /** The absolute form of what the user wrote, with local links resolved. */
  public static Path resolve(String location, Configuration conf) throws IOException {
    if (location.isEmpty()) {
      throw new FgException("A path must not be empty.");
    }
    // Without this, a colon in the first name would be taken for the end of a scheme.
    boolean bareColon = location.matches("[^/]*:[^/].*");
    Path path = new Path(bareColon ? "./" + location : location);
    Path qualified = path.getFileSystem(conf).makeQualified(path);
    return isLocal(qualified) ? withoutLinks(qualified) : qualified;
  }

  static Path withoutLinks(Path local) throws IOException {
    return new Path(
        "file", null, new File(local.toUri().getPath()).getCanonicalFile().toURI().getPath());
  }

  /** The file system without checksum files, which would refuse a file that a user has edited. */
  public static FileSystem of(Path path, Configuration conf) throws IOException {
    FileSystem system = path.getFileSystem(conf);
    return system instanceof LocalFileSystem
        ? ((LocalFileSystem) system).getRawFileSystem()
        : system;
  }

  /** A path as the user would write it. */
  public static String show(Path path) {
    return isLocal(path) ? path.toUri().getPath() : withoutSecrets(path.toString());
  }

  /** Whether {@code inner} is {@code outer} or lies in it. */
  public static boolean contains(Path outer, Path inner) {
    return inner.equals(outer) || (inner.getParent() != null && contains(outer, inner.getParent()));
  }

  /**
   * Whether readers skip this name, as they do {@code _SUCCESS} and a file that is still being
   * copied.
   */
  public static boolean isHidden(String name) {
    return name.startsWith(".")
        || (name.startsWith("_") && !name.contains("="))
        || name.endsWith("._COPYING_");
  }

  /** The entries of a folder by name; none if it does not exist. */
  public static List<FileStatus> list(FileSystem system, Path folder) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return Arrays.stream(system.listStatus(folder)).sorted().collect(toList());
      } catch (FileNotFoundException e) {
        // A folder that is being replaced is gone for a moment.
        if (!system.exists(folder)) {
          return emptyList();
        } else if (attempt == 2) {
          throw e;
        }
      }
    }
  }

  /** The status of a file or folder, if it exists. */
  public static Optional<FileStatus> status(FileSystem system, Path path) throws IOException {
    try {
      return Optional.of(system.getFileStatus(path));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  /** The path, size and time of a file, which change when it does. */
  public static String stamp(Path file, long bytes, long modified) {
    return show(file) + " " + bytes + " " + modified;
  }

  public static void delete(FileSystem system, Path path) throws IOException {
    if (!system.delete(path, true) && system.exists(path)) {
      throw new IOException("Cannot delete " + show(path));
    }
  }

  /** Hides the key in a URI such as {@code oss://id:secret@bucket}. */
  public static String withoutSecrets(String text) {
    return text.replaceAll("://[^/@\\s:]+:[^@\\s]+@", "://***@");
  }

  /** The entries of a folder that readers see, by name. */
  public static List<FileStatus> visible(FileSystem system, Path folder) throws IOException {
    return list(system, folder).stream()
        .filter(entry -> !isHidden(entry.getPath().getName()))
        .collect(toList());
  }

  public static byte[] read(Path file, Configuration conf) throws IOException {
    try (InputStream input = of(file, conf).open(file)) {
      return Bytes.readAll(input);
    }
  }

  /** Writes a file under another name first, so that it is never seen half written. */
  public static void write(Path file, byte[] content, Configuration conf) throws IOException {
    FileSystem system = of(file, conf);
    Path draft = sibling(file, "." + file.getName() + ".fg-draft-" + UUID.randomUUID());
    try (OutputStream output = system.create(draft, true)) {
      output.write(content);
    }
    if (system.exists(file) && system.getFileStatus(file).isDirectory()) {
      system.delete(draft, false);
      throw new FgException("Cannot write " + show(file) + ": it is a folder.");
    }
    if (!system.rename(draft, file)) {
      system.delete(file, false);
      rename(system, draft, file);
    }
  }

  public static void rename(FileSystem system, Path from, Path to) throws IOException {
    if (!system.rename(from, to)) {
      throw new IOException("Cannot rename " + show(from) + " to " + show(to));
    }
  }

  /** A file in a folder. Unlike Hadoop's constructor, this takes any name. */
  public static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, "./" + name));
  }

  public static Path sibling(Path file, String name) {
    return child(file.getParent(), name);
  }

  static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }
}
