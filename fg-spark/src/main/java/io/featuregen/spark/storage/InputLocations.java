package io.featuregen.spark.storage;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.option.PartitionSpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** The tables and folders that a job reads, and so must not write. */
public final class InputLocations {
  private final Set<String> tables = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<Path> paths = new LinkedHashSet<>();

  private boolean listable = true;

  /** Adds a table, named as a target would be. */
  public InputLocations addTable(String name) {
    tables.add(name);
    return this;
  }

  /**
   * Adds a qualified path. Its file system is not opened, since a table may have a file IO of its
   * own.
   */
  public InputLocations addPath(Path path) {
    paths.add(canonical(path));
    return this;
  }

  /** Notes an input that is no files, so that the paths do not tell when it changes. */
  public InputLocations addUnlistable() {
    listable = false;
    return this;
  }

  /**
   * A digest of the files below the paths, leaving out folders of other partitions; none unless all
   * inputs are files.
   */
  public Optional<String> fingerprint(Configuration conf, PartitionSpec partition)
      throws IOException {
    List<String> lines = new ArrayList<>();
    try {
      for (Path path : paths) {
        FileSystem system = Storage.of(path, conf);
        list(system, Storage.list(system, path), partition, lines);
      }
    } catch (UnsupportedFileSystemException e) {
      return Optional.empty();
    }
    return listable ? Optional.of(Digest.ofLines(lines)) : Optional.empty();
  }

  /** The line of a file in a fingerprint. */
  public static String stamp(FileStatus file) {
    return Storage.show(file.getPath()) + " " + file.getLen() + " " + file.getModificationTime();
  }

  private static void list(
      FileSystem system, List<FileStatus> entries, PartitionSpec partition, List<String> lines)
      throws IOException {
    for (FileStatus entry : entries) {
      String[] pair = entry.getPath().getName().split("=", 2);
      String wanted = pair.length == 2 ? partition.valueOf(pair[0]) : null;
      if (!entry.isDirectory()) {
        lines.add(stamp(entry));
      } else if (wanted == null || !isOtherDay(wanted, pair[1])) {
        list(system, Storage.list(system, entry.getPath()), partition, lines);
      }
    }
  }

  /** Other values have spellings that only their table knows, so their folders all count. */
  private static boolean isOtherDay(String wanted, String found) {
    String day = found.replace("-", "");
    return day.matches("\\d{8}") && !day.equals(wanted.replace("-", ""));
  }

  public InputLocations addAll(InputLocations other) {
    listable &= other.listable;
    tables.addAll(other.tables);
    paths.addAll(other.paths);
    return this;
  }

  public boolean hasTable(String name) {
    return tables.contains(name);
  }

  /** Refuses a table that is read. */
  public void refuseAsTarget(String table) {
    if (tables.contains(table)) {
      throw new FgException("Cannot write to " + table + ": it is the input.");
    }
  }

  /** Refuses a folder that is, holds or lies in what is read. */
  public void refuseAsTarget(Path folder) {
    Path target = canonical(folder);
    for (Path input : paths) {
      if (Storage.contains(target, input) || Storage.contains(input, target)) {
        String relation = Storage.contains(target, input) ? "is or holds" : "lies in";
        throw new FgException(
            "Cannot write to "
                + Storage.show(folder)
                + ": it "
                + relation
                + " the input, "
                + Storage.show(input)
                + ".");
      }
    }
  }

  /**
   * Without links, and without what one spelling of a store has and another lacks: port, key and
   * variant of the scheme.
   */
  private static Path canonical(Path path) {
    URI uri = path.toUri();
    if (uri.getScheme() == null || Storage.isLocal(path)) {
      try {
        return Storage.withoutLinks(path);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    String authority =
        uri.getAuthority() == null
            ? null
            : uri.getAuthority().replaceFirst("^[^@]*:[^@]*@", "").replaceFirst(":8020$", "");
    return new Path(
        uri.getScheme().replaceFirst("^s3n?$", "s3a"),
        authority,
        uri.getPath().isEmpty() ? "/" : uri.getPath());
  }
}
